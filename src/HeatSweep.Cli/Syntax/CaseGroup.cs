using System.CommandLine;
using HeatSweep.Sweeps;

namespace HeatSweep.Cli;

/// <summary>The commands that need no storage.</summary>
internal sealed class CaseGroup(Terminal terminal, Dictionary<Command, string[]> examples)
    : CommandGroup(terminal, examples)
{
    public override IEnumerable<Command> Commands()
    {
        var folder = new Argument<string>("DIR");
        var mps = new Option<string>("--mps")
        {
            Description = "The file to write",
            HelpName = "FILE",
            Required = true,
        };
        var xlsx = new Option<bool>("--xlsx") { Description = "Write the case as one workbook" };
        var sample = new Option<string>("--sample")
        {
            Description =
                "demo is a week; town is a year, with options and other years; grid-town has a meter, reserves and formulas",
            DefaultValueFactory = _ => Samples.Demo,
        }.AcceptOnlyFromAmong(Samples.Demo, Samples.Town, Samples.GridTown);
        var commands = new CaseCommands(Terminal);
        yield return Define(
            "init",
            "Write a small case and sweep to edit",
            [folder, xlsx, sample],
            ["init demo", "init demo --xlsx", "init town --sample town"],
            (given, _) =>
                Task.FromResult(
                    InitCommand.Run(
                        Terminal,
                        given.GetRequiredValue(folder),
                        given.GetRequiredValue(sample),
                        given.GetValue(xlsx)
                    )
                )
        );
        yield return Define(
            "check",
            "List every fault of a case or a sweep file, or summarise it",
            [CaseArgument, SetOption],
            ["check demo", "check demo/sweep.yaml", "check plants.xlsx --set from=2026-01-01"],
            (given, _) => Task.FromResult(commands.Check(given.GetRequiredValue(CaseArgument), Settings(given)))
        );
        yield return Define(
            "solve",
            "Solve one scenario in this process; needs no storage",
            [CaseArgument, SetOption, OutOption],
            ["solve demo --set patterns=generated --set gap=0.1% --out out/plan"],
            (given, cancel) =>
                new SolveCommand(Terminal).RunAsync(
                    given.GetRequiredValue(CaseArgument),
                    Settings(given),
                    given.GetRequiredValue(OutOption),
                    cancel
                )
        );
        yield return Define(
            "verify",
            "Check a scenario's folder with no solver: every rule, the profit and the bound",
            [CaseArgument, folder],
            ["verify demo out/plan"],
            (given, _) =>
                Task.FromResult(commands.Verify(given.GetRequiredValue(CaseArgument), given.GetRequiredValue(folder)))
        );
        yield return Define(
            "export",
            "Write the whole pattern MILP for any other solver",
            [CaseArgument, SetOption, mps],
            ["export demo --mps demo.mps"],
            (given, cancel) =>
                commands.ExportAsync(
                    given.GetRequiredValue(CaseArgument),
                    Settings(given),
                    given.GetRequiredValue(mps),
                    cancel
                )
        );
    }
}
