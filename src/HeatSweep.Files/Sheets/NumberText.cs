using System.Globalization;
using System.Text.RegularExpressions;

namespace HeatSweep.Files;

/// <summary>
/// What a text means with a decimal point, and with a decimal comma; NaN where it is no number that way.
/// </summary>
internal readonly partial record struct NumberText(double WithPoint, double WithComma, bool IsPercent)
{
    private const NumberStyles Plain =
        NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    private static readonly NumberFormatInfo DecimalComma = new()
    {
        NumberDecimalSeparator = ",",
        NumberGroupSeparator = ".",
    };

    public bool IsNumber => !double.IsNaN(WithPoint) || !double.IsNaN(WithComma);

    /// <summary>Such as 1.234, which is a thousand times more in Germany.</summary>
    public bool IsAmbiguous => !double.IsNaN(WithPoint) && !double.IsNaN(WithComma) && WithPoint != WithComma;

    /// <summary>The decimal mark that it proves its file to use, if it proves one.</summary>
    public char? Proves =>
        double.IsNaN(WithPoint) == double.IsNaN(WithComma) ? null
        : double.IsNaN(WithComma) ? '.'
        : ',';

    /// <summary>Its only meaning, or the one with a decimal point.</summary>
    public double Value => double.IsNaN(WithPoint) ? WithComma : WithPoint;

    public static NumberText Of(string text)
    {
        // Nearly every cell is a plain number that could not hold a thousands mark.
        var point = text.IndexOf('.', StringComparison.Ordinal);
        if (
            (point < 0 || point != text.Length - 4)
            && double.TryParse(text, Plain, CultureInfo.InvariantCulture, out var plain)
        )
        {
            plain = double.IsFinite(plain) ? plain : double.NaN;
            return new(plain, point < 0 ? plain : double.NaN, false);
        }

        if (WithDecimalComma(text) is { } european)
        {
            return new(double.NaN, european, false);
        }

        var isPercent = text.EndsWith('%');
        text = (isPercent ? text[..^1].TrimEnd() : text).Replace('−', '-');
        return new(Parse(text, PointStyle(), '.'), Parse(text, CommaStyle(), ','), isPercent);

        double Parse(string text, Regex style, char mark)
        {
            if (!style.IsMatch(text))
            {
                return double.NaN;
            }

            var digits = string.Concat(
                    text.Where(letter => letter == mark || letter is not ('.' or ',' or ' ' or '\'' or '’' or '\u2009'))
                )
                .Replace(mark, '.');

            // In decimal, so that 7% is the same double as 0.07.
            var value =
                isPercent && decimal.TryParse(digits, Plain, CultureInfo.InvariantCulture, out var percent)
                    ? (double)(percent / 100)
                    : double.Parse(digits, Plain, CultureInfo.InvariantCulture) / (isPercent ? 100 : 1);
            return double.IsFinite(value) ? value : double.NaN;
        }
    }

    /// <summary>Null unless it is plain digits round a comma that could not be a thousands mark.</summary>
    private static double? WithDecimalComma(string text) =>
        text.IndexOf(',', StringComparison.Ordinal) is var comma and > 0
        && comma != text.Length - 4
        && double.TryParse(
            text,
            NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint,
            DecimalComma,
            out var value
        )
        && double.IsFinite(value)
            ? value
            : null;

    [GeneratedRegex(@"^[+-]?(([1-9][0-9]{0,2}([, '’\u2009][0-9]{3})+|[0-9]+)(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?\z")]
    private static partial Regex PointStyle();

    [GeneratedRegex(
        @"^[+-]?([1-9][0-9]{0,2}([. '’\u2009][0-9]{3})+(,[0-9]*)?|([0-9]+(,[0-9]*)?|,[0-9]+)([eE][+-]?[0-9]+)?)\z"
    )]
    private static partial Regex CommaStyle();
}
