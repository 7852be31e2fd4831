using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using Azure;
using HeatSweep.Files;
using HeatSweep.Sweeps;

namespace HeatSweep.Cli;

/// <summary>The commands and their options, and how each way of ending becomes an exit code.</summary>
internal sealed class CommandLine(Terminal terminal)
{
    private readonly Argument<string> _case = new("CASE")
    {
        Description = "A folder of CSV files, a zip of one, or an .xlsx workbook",
    };
    private readonly Argument<string> _id = new("ID") { Description = "A sweep's id, as `list` shows it" };
    private readonly Option<string[]> _set = new("--set")
    {
        Description = "A setting, such as cut_ratio=20% or boilers.*.cost=x1.1; may be repeated",
        HelpName = "K=V",
    };
    private readonly Option<string> _out = new("--out")
    {
        Description = "The folder for the results",
        HelpName = "DIR",
        Required = true,
    };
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
    private readonly Option<bool> _json = new("--json") { Description = "Print results as JSON", Recursive = true };
    private readonly Dictionary<Command, string[]> _examples = [];

    public async Task<int> RunAsync(string[] arguments, CancellationToken cancel = default)
    {
        RootCommand root = new("What-if sweeps of a district heating network, with verified plans and proven bounds.")
        {
            _json,
        };
        LocalCommands().Concat(SweepCommands()).ToList().ForEach(root.Add);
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

    private IEnumerable<Command> LocalCommands()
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
            Description = "demo is a week; town is a year, with options and other years",
            DefaultValueFactory = _ => Samples.Demo,
        }.AcceptOnlyFromAmong(Samples.Demo, Samples.Town);
        var commands = new CaseCommands(terminal);
        yield return Define(
            "init",
            "Write a small case and sweep to edit",
            [folder, xlsx, sample],
            ["init demo", "init demo --xlsx", "init town --sample town"],
            (given, _) =>
                Task.FromResult(
                    InitCommand.Run(
                        terminal,
                        given.GetRequiredValue(folder),
                        given.GetRequiredValue(sample),
                        given.GetValue(xlsx)
                    )
                )
        );
        yield return Define(
            "check",
            "List every fault of a case or a sweep file, or summarise it",
            [_case, _set],
            ["check demo", "check demo/sweep.yaml", "check plants.xlsx --set from=2026-01-01"],
            (given, _) => Task.FromResult(commands.Check(given.GetRequiredValue(_case), Settings(given)))
        );
        yield return Define(
            "solve",
            "Solve one scenario in this process; needs no storage",
            [_case, _set, _out],
            ["solve demo --set patterns=generated --set gap=0.1% --out out/plan"],
            (given, cancel) =>
                new SolveCommand(terminal).RunAsync(
                    given.GetRequiredValue(_case),
                    Settings(given),
                    given.GetRequiredValue(_out),
                    cancel
                )
        );
        yield return Define(
            "verify",
            "Check a scenario's folder with no solver: every rule, the profit and the bound",
            [_case, folder],
            ["verify demo out/plan"],
            (given, _) =>
                Task.FromResult(commands.Verify(given.GetRequiredValue(_case), given.GetRequiredValue(folder)))
        );
        yield return Define(
            "export",
            "Write the whole pattern MILP for any other solver",
            [_case, _set, mps],
            ["export demo --mps demo.mps"],
            (given, cancel) =>
                commands.ExportAsync(
                    given.GetRequiredValue(_case),
                    Settings(given),
                    given.GetRequiredValue(mps),
                    cancel
                )
        );
    }

    private IEnumerable<Command> SweepCommands()
    {
        var file = new Argument<string>("FILE") { Description = "A sweep file, in YAML or JSON" };
        var dryRun = new Option<bool>("--dry-run")
        {
            Description = "Say how many solves it takes, and about how long, and launch nothing",
        };
        var folder = new Option<string>(_out.Name)
        {
            Description = $"{_out.Description}; required, but for a dry run",
            HelpName = _out.HelpName,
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
            [file, _set, folder, dryRun, _noPlans, _storage, _server],
            ["sweep demo/sweep.yaml --set gap=0.1% --out out/demo"],
            (given, cancel) => Launcher(given).SweepAsync(given.GetRequiredValue(file), Settings(given), cancel)
        );
        foreach (var study in StudyKind.All)
        {
            var options = Array.ConvertAll(study.Options, option => new Option<string[]>($"--{option.Name}")
            {
                Description = option.Help,
                HelpName = option.Value,
                Arity = ArgumentArity.OneOrMore,
            });
            yield return Define(
                study.Name,
                study.Help,
                [_case, _set, .. options, folder, dryRun, _noPlans, _storage, _server],
                [$"{study.Name} town {study.Example} --out out/{study.Name}"],
                (given, cancel) => Launcher(given).StudyAsync(Request(given, study.Name, options), cancel)
            );
        }

        yield return Define(
            "serve",
            "Serve the HTTP API and the web page on loopback, with a worker",
            [port, _storage],
            ["serve --port 8080"],
            (given, cancel) => ServiceCommand.RunAsync(terminal, given.GetValue(_storage), given.GetValue(port), cancel)
        );
        yield return Define(
            "worker",
            "Join the sweeps of a storage account as one more worker",
            [_storage],
            ["worker --storage \"$CONNECTION\""],
            (given, cancel) => ServiceCommand.RunAsync(terminal, given.GetValue(_storage), null, cancel)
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
            [_id, _out, _noPlans, _storage, _server],
            [],
            (given, cancel) => Manager(given).ResultsAsync(given.GetRequiredValue(_id), Output(given, _out), cancel)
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
                terminal,
                new(given.GetValue(_storage), given.GetValue(_server)),
                given.GetValue(dryRun) ? null : Output(given, folder)
            );
        ManageCommands Manager(ParseResult given) =>
            new(terminal, new(given.GetValue(_storage), given.GetValue(_server)));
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

    private StudyRequest Request(ParseResult given, string study, Option<string[]>[] options) =>
        new(
            study,
            study,
            given.GetRequiredValue(_case),
            Settings(given),
            [
                .. options.SelectMany(
                    option => given.GetValue(option) ?? [],
                    (option, value) => new Setting(option.Name, value)
                ),
            ]
        );

    private List<Setting> Settings(ParseResult given) =>
        Setting.Merge((given.GetValue(_set) ?? []).Select(Setting.Parse));

    private Command Define(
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
        command.SetAction(async (given, cancel) => (int)await GuardAsync(() => run(given, cancel), cancel));
        _examples[command] = examples;
        return command;
    }

    private async Task<ExitCode> GuardAsync(Func<Task<ExitCode>> run, CancellationToken cancel)
    {
        try
        {
            return await run();
        }
        catch (BadInputException bad)
        {
            terminal.Faults(bad.Faults);
            return ExitCode.BadInput;
        }
        catch (OperationCanceledException) when (cancel.IsCancellationRequested)
        {
            terminal.Say("Stopped.");
        }
        catch (Exception error)
        {
            terminal.Error(
                Secrets.Hide(
                    error.GetBaseException() switch
                    {
                        _ when Trouble.Advice(error) is { } advice => advice,
                        RequestFailedException refused =>
                            $"Storage refused a request: {refused.Status} {refused.ErrorCode}. Check the connection string and its rights.",
                        CommandException
                        or IOException
                        or UnauthorizedAccessException
                        or InvalidDataException
                        or Model.VerificationException => error.GetBaseException().Message,
                        var other => Environment.GetEnvironmentVariable("HEATSWEEP_DEBUG") is null
                            ? $"{other.Message} (Set HEATSWEEP_DEBUG=1 for the details.)"
                            : error.ToString(),
                    }
                )
            );
        }

        return ExitCode.Failure;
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
