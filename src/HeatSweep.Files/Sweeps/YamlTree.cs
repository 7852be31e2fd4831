using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace HeatSweep.Files;

/// <summary>
/// A YAML or JSON value: a text, a list, or a map. Texts stay as written, so `no` and `1e3` are not reinterpreted.
/// </summary>
internal sealed record YamlNode(
    int Line,
    string? Text = null,
    IReadOnlyList<YamlNode>? Items = null,
    IReadOnlyList<(YamlNode Key, YamlNode Value)>? Entries = null
)
{
    /// <summary>For a plain text: where it starts and ends in the file.</summary>
    public (long Start, long End)? Extent { get; init; }

    /// <summary>The values in it with aliases written out, which is what a bomb of aliases inflates.</summary>
    public long Size { get; } =
        1 + (Items?.Sum(item => item.Size) ?? 0) + (Entries?.Sum(entry => entry.Value.Size) ?? 0);
}

/// <summary>Builds <see cref="YamlNode"/>s from the parser's events, which lets it stop at a limit.</summary>
internal sealed class YamlTree
{
    private readonly string _file;
    private readonly Parser _parser;
    private readonly Dictionary<AnchorName, YamlNode> _anchors = [];

    private YamlTree(string file, string text) => (_file, _parser) = (file, new(new StringReader(text)));

    public static YamlNode Parse(string file, string text)
    {
        // Before the parser, whose own work grows with the square of a run of brackets.
        if (
            text.Where(letter => letter is '[' or '{' or ']' or '}')
                .Aggregate((Now: 0, Most: 0), (depth, bracket) =>
                    bracket is '[' or '{'
                        ? (depth.Now + 1, Math.Max(depth.Most, depth.Now + 1))
                        : (Math.Max(0, depth.Now - 1), depth.Most)
                )
                .Most > 100
        )
        {
            throw new BadInputException(
                new Place(file),
                $"Values are nested more than {Limits.SweepNesting} deep. A sweep file needs three levels."
            );
        }

        var tree = new YamlTree(file, text.TrimStart().StartsWith('{') ? text.Replace('\t', ' ') : text);
        try
        {
            tree._parser.Consume<StreamStart>();
            var root = tree._parser.TryConsume<DocumentStart>(out _) ? tree.Node(0) : new YamlNode(1, "");
            return tree._parser.TryConsume<DocumentEnd>(out _) && tree._parser.TryConsume<DocumentStart>(out var second)
                ? throw new BadInputException(
                    new Place(file, (int)second.Start.Line),
                    "A second document begins here. Keep one sweep to a file."
                )
                : root;
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException)
        {
            var tabbed = Array.FindIndex(text.Split('\n'), row => row.TrimStart(' ').StartsWith('\t'));
            var line = tabbed >= 0 ? tabbed + 1 : (int?)(error as YamlException)?.Start.Line;
            var cure =
                tabbed >= 0
                    ? "Indent with spaces, not tabs."
                    : "Check the indents and brackets, and put quotes round a value that starts with * or holds a colon.";
            throw new BadInputException(
                new Place(file, line),
                $"This is not valid YAML or JSON: {Quote.Printable(error.Message)} {cure}"
            );
        }
    }

    private YamlNode Node(int depth)
    {
        var line = (int)(_parser.Current?.Start.Line ?? 1);
        if (depth > Limits.SweepNesting)
        {
            throw new BadInputException(
                new Place(_file, line),
                $"Values are nested more than {Limits.SweepNesting} deep. A sweep file needs three levels."
            );
        }

        if (_parser.TryConsume<AnchorAlias>(out var alias))
        {
            return _anchors.GetValueOrDefault(alias.Value)
                ?? throw new BadInputException(
                    new Place(_file, line),
                    $"No anchor is called {Quote.Text(alias.Value.Value)}. Write a factor as x1.2, and put quotes round other text that starts with *."
                );
        }

        var start = _parser.Consume<NodeEvent>();
        var node = start switch
        {
            Scalar scalar => new YamlNode(
                line,
                scalar is { Style: ScalarStyle.Plain, Value: "~" or "null" } ? "" : Cell.OfText(scalar.Value).Text
            )
            {
                Extent = scalar.Style == ScalarStyle.Plain ? (scalar.Start.Index, scalar.End.Index) : null,
            },
            SequenceStart => new(line, Items: [.. Until<SequenceEnd>(depth)]),
            _ => new(
                line,
                Entries:
                [
                    .. Until<MappingEnd>(depth)
                        .Chunk(2)
                        .SelectMany(pair =>
                            pair is [{ Text: "<<" }, { Entries: { } merged }] ? merged : [(pair[0], pair[1])]
                        ),
                ]
            ),
        };
        if (!start.Anchor.IsEmpty)
        {
            _anchors[start.Anchor] = node;
        }

        return node;
    }

    private IEnumerable<YamlNode> Until<TEnd>(int depth)
        where TEnd : ParsingEvent
    {
        for (long size = 0; !_parser.TryConsume<TEnd>(out _); )
        {
            var node = Node(depth + 1);
            yield return (size += node.Size) <= Limits.SweepValues
                ? node
                : throw new BadInputException(
                    new Place(_file, node.Line),
                    $"With its aliases written out the file has more than {Limits.SweepValues:N0} values. Shorten it."
                );
        }
    }
}
