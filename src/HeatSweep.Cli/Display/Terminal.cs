using HeatSweep.Files;
using HeatSweep.Reports;
using Spectre.Console;

namespace HeatSweep.Cli;

/// <summary>Results go to standard output, and progress, warnings and errors to standard error.</summary>
/// <param name="isLive">Standard error is a terminal, which can redraw a line.</param>
internal sealed class Terminal(TextWriter output, TextWriter errors, bool isLive)
{
    public TextWriter Out => output;

    public bool IsJson { get; set; }

    /// <summary>Of standard output, in letters.</summary>
    public int Width { get; init; } = int.MaxValue;

    public void Say(string line) => errors.WriteLine(Printable(line));

    public void Warn(string line) => Say($"warning: {line}");

    public void Error(string line) => Say($"error: {line}");

    public void Print(string line = "") => output.WriteLine(Printable(line));

    /// <summary>As JSON when that was asked for, and otherwise for a person.</summary>
    public void Result(object forScripts, Action forPeople)
    {
        if (IsJson)
        {
            output.WriteLine(Json.Text(forScripts));
        }
        else
        {
            forPeople();
        }
    }

    public void Faults(IReadOnlyList<Fault> faults)
    {
        faults.ToList().ForEach(fault => Error(fault.ToString()));
        Result(
            new
            {
                Faults = faults.Select(fault => new
                {
                    fault.Place.File,
                    fault.Place.Row,
                    fault.Place.Column,
                    fault.Place.Key,
                    fault.Message,
                }),
            },
            () => Say($"{Wording.Count(faults.Count, "fault")}. Nothing was written.")
        );
    }

    /// <summary>A header that starts with ">" is for a column of numbers.</summary>
    /// <param name="expendable">Columns to leave out, in this order, until the table fits the window.</param>
    public void Table(IEnumerable<string> headers, IEnumerable<IEnumerable<string>> rows, params int[] expendable)
    {
        var lines = Render(headers, rows);
        for (var dropped = 0; dropped <= expendable.Length && lines.Any(line => line.Length > Width); dropped++)
        {
            var gone = expendable[..dropped];
            lines = Render(
                Kept(headers).Select(header => header.Replace(" (", "\n(", StringComparison.Ordinal)),
                rows.Select(Kept)
            );

            IEnumerable<string> Kept(IEnumerable<string> cells) => cells.Where((_, column) => !gone.Contains(column));
        }

        lines.ForEach(output.WriteLine);
    }

    /// <summary>
    /// Runs work that reports what it is at, with the share done if it knows that. A terminal gets a bar, a log gets
    /// lines.
    /// </summary>
    public async Task<T> WithProgressAsync<T>(Func<Action<string, double?>, Task<T>> work)
    {
        if (!isLive)
        {
            var last = "";
            return await work(
                (line, _) =>
                {
                    if (Interlocked.Exchange(ref last, line) != line)
                    {
                        Say(line);
                    }
                }
            );
        }

        var progress = AnsiConsole
            .Create(new() { Out = new AnsiConsoleOutput(errors), Interactive = InteractionSupport.Yes })
            .Progress()
            .AutoClear(true)
            .Columns(
                new SpinnerColumn(),
                new ProgressBarColumn { Width = 24 },
                new ElapsedTimeColumn(),
                new TaskDescriptionColumn { Alignment = Justify.Left }
            );
        return await progress.StartAsync(context =>
        {
            var bar = context.AddTask("Starting", maxValue: 1.001).IsIndeterminate();
            return work(
                (line, share) =>
                    (bar.Description, bar.IsIndeterminate, bar.Value) = (
                        Markup.Escape(Quote.Printable(line)),
                        share is null or 0,
                        share ?? 0
                    )
            );
        });
    }

    private static List<string> Render(IEnumerable<string> headers, IEnumerable<IEnumerable<string>> rows)
    {
        var table = new Table().Border(TableBorder.Simple);
        foreach (var header in headers)
        {
            table.AddColumn(
                new TableColumn(new Text(Printable(header.TrimStart('>'))))
                {
                    Alignment = header.StartsWith('>') ? Justify.Right : Justify.Left,
                }
            );
        }

        rows.ToList().ForEach(row => table.AddRow(row.Select(cell => new Text(Quote.Printable(cell)))));

        // Wide enough never to break a number, whatever the window.
        using var text = new StringWriter();
        var console = AnsiConsole.Create(
            new()
            {
                Out = new AnsiConsoleOutput(text),
                Ansi = AnsiSupport.No,
                ColorSystem = ColorSystemSupport.NoColors,
                Enrichment = new() { UseDefaultEnrichers = false },
            }
        );
        (console.Profile.Width, console.Profile.Capabilities.Unicode) = (1000, true);
        console.Write(table);
        return
        [
            .. text.ToString().Split('\n').Where(line => line.Trim().Length > 0).Select(line => line.TrimEnd()[1..]),
        ];
    }

    private static string Printable(string text) => string.Join('\n', text.Split('\n').Select(Quote.Printable));
}
