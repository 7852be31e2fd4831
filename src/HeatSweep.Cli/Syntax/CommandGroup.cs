using System.CommandLine;
using HeatSweep.Files;

namespace HeatSweep.Cli;

/// <summary>Some commands as they are typed, with the options that most of them share.</summary>
/// <param name="examplesByCommand">For the help.</param>
internal abstract class CommandGroup(Terminal terminal, Dictionary<Command, string[]> examplesByCommand)
{
    protected Terminal Terminal { get; } = terminal;

    protected Argument<string> CaseArgument { get; } =
        new("CASE") { Description = "A folder of CSV files, a zip of one, or an .xlsx workbook" };
    protected Option<string[]> SetOption { get; } =
        new("--set")
        {
            Description = "A setting, such as cut_ratio=20% or boilers.*.cost=x1.1; may be repeated",
            HelpName = "K=V",
        };
    protected Option<string> OutOption { get; } =
        new("--out")
        {
            Description = "The folder for the results",
            HelpName = "DIR",
            Required = true,
        };

    public abstract IEnumerable<Command> Commands();

    protected List<Setting> Settings(ParseResult given) =>
        Setting.Merge((given.GetValue(SetOption) ?? []).Select(Setting.Parse));

    protected Command Define(
        string name,
        string description,
        Symbol[] symbols,
        string[] examples,
        Func<ParseResult, CancellationToken, Task<ExitCode>> run
    )
    {
        var command = new Command(name, description);
        symbols.OfType<Argument>().ToList().ForEach(command.Add);
        symbols.OfType<Option>().ToList().ForEach(command.Add);
        command.SetAction(
            async (given, cancel) => (int)await Ending.OfAsync(Terminal, () => run(given, cancel), cancel)
        );
        examplesByCommand[command] = examples;
        return command;
    }
}
