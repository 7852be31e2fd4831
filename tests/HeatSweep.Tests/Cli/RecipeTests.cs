using System.Globalization;
using System.Text.RegularExpressions;

namespace HeatSweep.Tests;

/// <summary>Each recipe of the manual, with the profit that its text works out.</summary>
public partial class RecipeTests
{
    private static readonly string[] Sections = File.ReadAllText(Repo.At("docs/recipes.md"))
        .ReplaceLineEndings("\n")
        .Split("\n## ");

    public static TheoryData<string> Titles => [.. Sections.Skip(1).Select(section => section.Split('\n')[0])];

    [Theory]
    [MemberData(nameof(Titles))]
    public void A_recipe_gives_its_profit_with_no_warning(string title)
    {
        var recipe = Sections.Single(section => section.StartsWith($"{title}\n", StringComparison.Ordinal));
        var source = TableBlock()
            .Matches(Sections[0] + recipe)
            .Aggregate(new TestCase(), (files, table) => files.With(table.Groups[1].Value, table.Groups[2].Value));
        var profit = double.Parse(
            Profit().Match(recipe).Groups[1].Value.Replace('−', '-'),
            CultureInfo.InvariantCulture
        );

        Assert.Empty(source.Warnings());
        Assert.Equal(profit, source.Solve().Profit, 0.005);
    }

    [GeneratedRegex(@"`(\w+)\.csv`\n```csv\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex TableBlock();

    [GeneratedRegex(@"The profit is\s\*\*(.+?)\*\*")]
    private static partial Regex Profit();
}
