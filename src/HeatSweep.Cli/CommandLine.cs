using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using HeatSweep.Files;

namespace HeatSweep.Cli;

/// <summary>Parses the arguments, and runs their command or says what is wrong with them.</summary>
internal sealed class CommandLine(Terminal terminal)
{
    private readonly Option<bool> _json = new("--json") { Description = "Print results as JSON", Recursive = true };
    private readonly Dictionary<Command, string[]> _examples = [];

    public async Task<int> RunAsync(string[] arguments, CancellationToken cancel = default)
    {
        RootCommand root = new("What-if sweeps of a district heating network, with verified plans and proven bounds.")
        {
            _json,
        };
        CommandGroup[] groups = [new CaseGroup(terminal, _examples), new SweepGroup(terminal, _examples)];
        groups.SelectMany(group => group.Commands()).ToList().ForEach(root.Add);
        _examples[root] =
        [
            "init demo",
            "sweep demo/sweep.yaml --out out/demo",
            "solve demo --set cut_ratio=20% --out out/cut",
            "sensitivity demo --out out/inputs",
            "serve",
        ];
        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExamples((HelpAction)help.Action!, _examples);
        root.Options.OfType<VersionOption>().Single().Action = new PrintVersion();

        var parsed = root.Parse(
            arguments.Length == 0 ? ["--help"] : arguments,
            new() { ResponseFileTokenReplacer = null }
        );
        if (parsed.Action is ParseErrorAction)
        {
            var options = parsed
                .CommandResult.Command.Options.Select(option => option.Name)
                .Concat(parsed.CommandResult.Command.Subcommands.Select(command => command.Name))
                .ToList();
            parsed.Errors.ToList().ForEach(error => terminal.Error(Secrets.Hide(error.Message)));
            parsed
                .UnmatchedTokens.Select(token => Spelling.SlipFor(token, options))
                .OfType<string>()
                .ToList()
                .ForEach(meant => terminal.Say($"Did you mean {meant}?"));
            terminal.Say(
                $"See `heatsweep {(parsed.CommandResult.Command == root ? "" : $"{parsed.CommandResult.Command.Name} ")}--help`."
            );
            return (int)ExitCode.BadInput;
        }

        terminal.IsJson = parsed.GetValue(_json);
        return await parsed.InvokeAsync(
            new()
            {
                Output = terminal.Out,
                ProcessTerminationTimeout = TimeSpan.FromSeconds(60),
                EnableDefaultExceptionHandler = false,
            },
            cancel
        );
    }

    private sealed class HelpWithExamples(HelpAction help, Dictionary<Command, string[]> examples)
        : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            help.Invoke(parseResult);
            if (examples[parseResult.CommandResult.Command] is { Length: > 0 } lines)
            {
                parseResult.InvocationConfiguration.Output.WriteLine(
                    $"Examples:{string.Concat(lines.Select(line => $"\n  heatsweep {line}"))}"
                );
            }

            return 0;
        }
    }

    private sealed class PrintVersion : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            parseResult.InvocationConfiguration.Output.WriteLine(Product.Version);
            return 0;
        }
    }
}
