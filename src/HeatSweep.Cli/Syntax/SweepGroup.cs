using System.CommandLine;
using HeatSweep.Files;
using HeatSweep.Sweeps;

namespace HeatSweep.Cli;

/// <summary>The commands that launch, serve and manage sweeps.</summary>
internal sealed class SweepGroup(Terminal terminal, Dictionary<Command, string[]> examples)
    : CommandGroup(terminal, examples)
{
    private readonly Argument<string> _id = new("ID") { Description = "A sweep's id, as `list` shows it" };
    private readonly Option<bool> _noPlans = new("--no-plans")
    {
        Description = "Write only summary.json in each scenario's folder",
    };
    private readonly Option<string> _storage = new("--storage")
    {
        Description = "Use this storage account, not the private Azurite",
        HelpName = "CONNECTION",
    };
    private readonly Option<string> _server = new("--server")
    {
        Description = "Use a deployed app; its key is read from HEATSWEEP_KEY",
        HelpName = "URL",
    };

    public override IEnumerable<Command> Commands()
    {
        var file = new Argument<string>("FILE") { Description = "A sweep file, in YAML or JSON" };
        var dryRun = new Option<bool>("--dry-run")
        {
            Description = "Say how many solves it takes, and about how long, and launch nothing",
        };
        var folder = new Option<string>(OutOption.Name)
        {
            Description = $"{OutOption.Description}; required, but for a dry run",
            HelpName = OutOption.HelpName,
        };
        var age = new Option<string>("--older-than")
        {
            Description = "Such as 90d or 12h",
            HelpName = "AGE",
            Required = true,
        };
        var port = new Option<ushort>("--port")
        {
            Description = "0 takes any that is free",
            HelpName = "N",
            DefaultValueFactory = _ => 7071,
        };
        yield return Define(
            "sweep",
            "Run a sweep on the durable engine and write its results",
            [file, SetOption, folder, dryRun, _noPlans, _storage, _server],
            ["sweep demo/sweep.yaml --set gap=0.1% --out out/demo"],
            (given, cancel) => Launcher(given).SweepAsync(given.GetRequiredValue(file), Settings(given), cancel)
        );
        var first = new Argument<string>("A")
        {
            Description = "The reference: a case's folder or workbook, or a stored case's id",
        };
        var second = new Argument<string>("B") { Description = "The case to set against it" };
        yield return Define(
            "compare",
            "Say which inputs differ between two cases, and what that does",
            [first, second, SetOption, folder, dryRun, _noPlans, _storage, _server],
            ["compare last-week.xlsx this-week.xlsx --out out/compare"],
            (given, cancel) =>
                Launcher(given)
                    .CompareAsync(
                        given.GetRequiredValue(first),
                        given.GetRequiredValue(second),
                        Settings(given),
                        cancel
                    )
        );
        foreach (var study in StudyKind.All)
        {
            var options = Array.ConvertAll(study.Options, OptionFor);
            yield return Define(
                study.Name,
                study.Help,
                [CaseArgument, SetOption, .. options, folder, dryRun, _noPlans, _storage, _server],
                [$"{study.Name} town {study.Example} --out out/{study.Name}"],
                (given, cancel) => Launcher(given).StudyAsync(Request(given, study.Name, options), cancel)
            );
        }

        yield return Define(
            "serve",
            "Serve the HTTP API and the web page on loopback, with a worker",
            [port, _storage],
            ["serve --port 8080"],
            (given, cancel) => ServiceCommand.RunAsync(Terminal, given.GetValue(_storage), given.GetValue(port), cancel)
        );
        yield return Define(
            "worker",
            "Join the sweeps of a storage account as one more worker",
            [_storage],
            ["worker --storage \"$CONNECTION\""],
            (given, cancel) => ServiceCommand.RunAsync(Terminal, given.GetValue(_storage), null, cancel)
        );
        yield return Define(
            "list",
            "List sweeps, newest first",
            [_storage, _server],
            ["list --json"],
            (given, cancel) => Manager(given).ListAsync(cancel)
        );
        yield return Define(
            "status",
            "Show a sweep's state and progress",
            [_id, _storage, _server],
            [],
            (given, cancel) => Manager(given).StatusAsync(given.GetRequiredValue(_id), cancel)
        );
        yield return Define(
            "results",
            "Write a sweep's results, or what has finished of them",
            [_id, OutOption, _noPlans, _storage, _server],
            [],
            (given, cancel) =>
                Manager(given).ResultsAsync(given.GetRequiredValue(_id), Output(given, OutOption), cancel)
        );
        yield return Define(
            "cancel",
            "Stop a sweep, and keep what has finished",
            [_id, _storage, _server],
            [],
            (given, cancel) => Manager(given).CancelAsync(given.GetRequiredValue(_id), cancel)
        );

        yield return Define(
            "delete",
            "Delete a sweep, and the stored results that no other uses",
            [_id, _storage, _server],
            [],
            (given, cancel) => Manager(given).DeleteAsync(given.GetRequiredValue(_id), cancel)
        );
        yield return Define(
            "prune",
            "Delete old sweeps, and the stored results and cases that no other uses",
            [age, _storage, _server],
            ["prune --older-than 90d"],
            (given, cancel) =>
                Manager(given).PruneAsync(Pruner.AgeOf(new(age.Name, given.GetRequiredValue(age))), cancel)
        );

        LaunchCommands Launcher(ParseResult given) =>
            new(
                Terminal,
                new(given.GetValue(_storage), given.GetValue(_server)),
                given.GetValue(dryRun) ? null : Output(given, folder)
            );
        ManageCommands Manager(ParseResult given) =>
            new(Terminal, new(given.GetValue(_storage), given.GetValue(_server)));
        SweepOutput Output(ParseResult given, Option<string> option) =>
            new(
                new(
                    given.GetValue(option)
                        ?? throw new BadInputException(
                            new Place(Key: option.Name),
                            "It is required. Name the folder for the results."
                        )
                ),
                !given.GetValue(_noPlans)
            );
    }

    private static Option OptionFor(StudyOption option) =>
        option.Value is null
            ? new Option<bool>($"--{option.Name}") { Description = option.Help }
            : new Option<string[]>($"--{option.Name}")
            {
                Description = option.Help,
                HelpName = option.Value,
                Arity = ArgumentArity.OneOrMore,
            };

    private static string[] ValuesOf(ParseResult given, Option option) =>
        option is Option<bool> flag
            ? (given.GetValue(flag) ? ["yes"] : [])
            : given.GetValue((Option<string[]>)option) ?? [];

    private StudyRequest Request(ParseResult given, string study, Option[] options) =>
        new(
            study,
            study,
            given.GetRequiredValue(CaseArgument),
            Settings(given),
            [
                .. options.SelectMany(
                    option => ValuesOf(given, option),
                    (option, value) => new Setting(option.Name, value)
                ),
            ]
        );
}
