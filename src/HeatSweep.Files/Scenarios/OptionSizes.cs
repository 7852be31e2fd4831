using System.Globalization;
using System.Text.RegularExpressions;

namespace HeatSweep.Files;

/// <summary>Turns a row of `options` that has `sizes` into an option for each.</summary>
internal sealed partial class OptionSizes(Case source, CaseEdits edits, Row row)
{
    // A study tells up to 62 options apart.
    private const int MostSizes = 50;

    // So that 0.1 to 0.3 in steps of 0.1 reaches its end.
    private const double StepNoise = 1e-9;

    private static readonly string[] Columns = ["size_of", "sizes", "investment_per_size", "yearly_cost_per_size"];

    /// <param name="plain">The row without its sizes.</param>
    /// <exception cref="BadInputException">The row's sizes will not do.</exception>
    public List<BuildOption> Expand(BuildOption plain)
    {
        if (Columns.All(column => row[column] is null) || Columns.Any(column => row[column] == Value.Bad))
        {
            return [plain];
        }

        var key = row.Text("size_of")
            ?? throw Bad("size_of", "It is empty. Name the key that takes the size, such as boilers.pump.max.");
        var sizes = Sizes();
        CheckKey(key, sizes[0]);
        return sizes.ConvertAll(size =>
            plain with
            {
                Size = (key, size),
                Investment = plain.Investment + row.Number("investment_per_size") * size,
                YearlyCost = plain.YearlyCost + row.Number("yearly_cost_per_size") * size,
                Changes = [.. Shares(key, size), new(key, Text(size)), .. plain.Changes],
            }
        );
    }

    private static string Text(double number) => number.ToString("E16", CultureInfo.InvariantCulture);

    [GeneratedRegex(@"^(\S+)\s+to\s+(\S+)\s+step\s+(\S+)$", RegexOptions.IgnoreCase)]
    private static partial Regex Range();

    /// <summary>A comma parts sizes only before a space, since it may be a decimal mark.</summary>
    [GeneratedRegex(@",?[\s;]+")]
    private static partial Regex Separator();

    private BadInputException Bad(string column, string message) => new(row.At(column), message);

    private List<double> Sizes()
    {
        var text = row.Text("sizes") ?? "";
        var sizes = Range().Match(text) is { Success: true, Groups: var parts }
            ? Steps(Number(parts[1].Value), Number(parts[2].Value), Number(parts[3].Value))
            : Separator().Split(text).Select(Number);
        List<double> all = [.. sizes.Take(MostSizes + 1).Distinct().Order()];

        // Alone, 5,10 is more likely two sizes than one.
        return all.Count == 0 || (all.Count == 1 && text.Contains(',', StringComparison.Ordinal)) ? throw Unread()
            : all.Count > MostSizes ? throw Bad("sizes", $"There are more than {MostSizes} sizes. Take longer steps.")
            : all;

        double Number(string part) =>
            NumberText.Of(part) is { IsPercent: false, Value: > 0 and <= Limits.Magnitude } number
            && !(number.IsAmbiguous && part.Contains(',', StringComparison.Ordinal))
                ? number.Value
                : throw Unread();

        BadInputException Unread() =>
            Bad(
                "sizes",
                $"{Quote.Text(text)} will not do. Write sizes above 0 as a list, such as 5 10 20, or as a range, such as 2 to 20 step 2."
            );

        static IEnumerable<double> Steps(double first, double last, double step)
        {
            for (var count = 0; first + count * step <= last + StepNoise * step; count++)
            {
                yield return double.Parse($"{first + count * step:G12}", CultureInfo.InvariantCulture);
            }
        }
    }

    private void CheckKey(string key, double size)
    {
        if (!key.Contains('.', StringComparison.Ordinal))
        {
            throw Bad("size_of", $"{Quote.Text(key)} is no key. Write such as boilers.pump.max or links.main.size.");
        }

        var trial = new Findings();
        _ = new CaseEdits(source, [new(key, Text(size))], trial);
        if (trial.HasFaults)
        {
            throw Bad("size_of", trial.Faults[0].Message);
        }
    }

    /// <summary>The settings by which a plant's min and a tank's rates keep their share of its max.</summary>
    private IEnumerable<Setting> Shares(string key, double size)
    {
        var parts = key.Split('.', StringSplitOptions.TrimEntries);
        var table = Array.Find([Schema.Boilers, Schema.Chps, Schema.Tanks], own =>
            own.Name == Spelling.Keyword(parts[0])
        );
        var name = string.Join('.', parts[1..^1]);
        return table is null || Spelling.Keyword(parts[^1]) != "max"
            ? []
            : edits[table].Where(asset => Setting.Fits(name, asset.Name)).SelectMany(asset => Shares(asset, size));
    }

    private IEnumerable<Setting> Shares(Row asset, double size)
    {
        if (asset.Text("max") is { } series)
        {
            throw Bad(
                "size_of",
                $"The max of {Quote.Text(asset.Name)} is the series {Quote.Text(series)}, so it has no one size. Give each size a row, with a factor in its `set`."
            );
        }

        var factor = size / asset.Number("max");
        var isTank = asset.Table == Schema.Tanks;
        string[] always = isTank ? ["max_charge", "max_discharge"] : ["min"];

        // These follow only where the new size would otherwise contradict them.
        string[] limits = isTank ? ["min", "initial", "target"] : ["start_max", "stop_max"];
        var areTooTight = limits.Any(column =>
            isTank ? asset.Number(column) > size : asset.Number(column) < factor * asset.Constant("min")
        );
        return from column in areTooTight ? always.Concat(limits) : always
            where asset[column] is not null && double.IsFinite(factor)
            select new Setting($"{asset.Table.Name}.{asset.Name}.{column}", $"x{Text(factor)}");
    }
}
