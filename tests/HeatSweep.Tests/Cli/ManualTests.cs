using System.Text.RegularExpressions;

namespace HeatSweep.Tests;

/// <summary>The manual's examples, run as they are written.</summary>
/// <param name="home">One store for all pages, so that an example which two of them show is solved once.</param>
public partial class ManualTests(Scratch home) : IClassFixture<Scratch>
{
    public static TheoryData<string> Pages =>
        [
            .. Directory
                .GetFiles(Repo.At("docs"), "*.md")
                .Select(page => $"docs/{Path.GetFileName(page)}")
                .Append("README.md"),
        ];

    public static IEnumerable<string> Blocks(string page, string language) =>
        Block()
            .Matches(File.ReadAllText(Repo.At(page)))
            .Where(block => block.Groups[1].Value == language)
            .Select(block => block.Groups[2].Value);

    [Theory]
    [MemberData(nameof(Pages))]
    public async Task Commands_succeed_and_print_what_is_shown_and_links_lead_somewhere(string page)
    {
        using var scratch = new Scratch();
        foreach (
            var example in Blocks(page, "console")
                .SelectMany(block => block.Split("$ heatsweep ", StringSplitOptions.RemoveEmptyEntries))
        )
        {
            var lines = example.TrimEnd().Split('\n');
            using var tool = new Tool(
                Tool.Dotnet,
                [Tool.Assembly, .. lines[0].Split(' ')],
                scratch.Root,
                ("HEATSWEEP_HOME", home.Root)
            );
            var printed = (await tool.EndAsync()).Expect(0).Out;
            Assert.All(lines.Skip(1), line => Assert.Contains(line, printed));
        }

        foreach (
            var sweep in Blocks(page, "yaml").Select(text => SweepFileReader.Open(scratch.Write("example.yaml", text)))
        )
        {
            Assert.Empty(
                SweepCheck
                    .Run(Case.Open(scratch[sweep.Case]), sweep.Expand().Select(scenario => scenario.Settings))
                    .Warnings
            );
        }

        Assert.All(Link().Matches(File.ReadAllText(Repo.At(page))), link =>
            Assert.True(
                Path.Exists(Path.Combine(Path.GetDirectoryName(Repo.At(page)), link.Groups[1].Value)),
                link.Value
            )
        );
    }

    [Fact]
    public void The_case_format_has_every_column_and_marks_the_required_ones()
    {
        var sections = File.ReadAllText(Repo.At("docs/case-format.md"))
            .Split("\n## ")
            .ToDictionary(section => section.Split('\n')[0]);
        Assert.All(Schema.Tables, table =>
            Assert.All(table.Columns, column =>
                Assert.Contains(
                    column.IsRequired
                        ? $"**`{column.Name}`**{(column.IsHourly ? "†" : "")}"
                        : $" `{column.Name}`{(column.IsHourly ? "†" : "")}",
                    sections[table.Name]
                )
            )
        );
    }

    [GeneratedRegex(@"```(\w+)\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Block();

    [GeneratedRegex(@"\]\((?!http|#)([^)#]+)")]
    private static partial Regex Link();
}
