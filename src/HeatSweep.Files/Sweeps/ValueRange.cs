using System.Globalization;
using NodaTime;
using NodaTime.Text;

namespace HeatSweep.Files;

/// <summary>The values between two numbers, shares, factors or dates, written as its ends are.</summary>
internal sealed class ValueRange
{
    // A step that ends this near the range's end, as a share of a step, has reached it.
    private const double StepNoise = 1e-9;

    private readonly string _key;
    private readonly Form _form;

    public ValueRange(string key, string from, string to)
    {
        _key = key;
        _form = FormOf(from) == Form.Number ? FormOf(to) : FormOf(from);
        (From, To) = (Read(from), Read(to));
        if (From == To)
        {
            throw Bad("`from` and `to` are the same. Write one value instead of a range.");
        }
    }

    private enum Form
    {
        Number,
        Share,
        Factor,
        Date,
    }

    public double From { get; }
    public double To { get; }

    /// <summary>Evenly spaced, with both ends.</summary>
    public List<string> BySteps(string steps) =>
        int.TryParse(steps, NumberStyles.None, CultureInfo.InvariantCulture, out var count)
        && count is >= 2 and <= Limits.Scenarios
            ? [.. Enumerable.Range(0, count).Select(step => Write(From + (To - From) * step / (count - 1))).Distinct()]
            : throw Bad(
                $"{Quote.Text(steps)} will not do for `steps`. Write how many values there are, from 2 to {Limits.Scenarios:N0}."
            );

    /// <summary>With both ends, so the last step may be short.</summary>
    public List<string> ByStep(string step)
    {
        var setting = new Setting(_key, step);
        var size = Math.Abs(setting.Factor() ?? setting.Number(out _));
        var count = Math.Ceiling(Math.Abs(To - From) / size - StepNoise);
        return count is >= 1 and < Limits.Scenarios && (_form != Form.Date || size == Math.Round(size))
            ?
            [
                .. Enumerable
                    .Range(0, (int)count)
                    .Select(index => Write(From + Math.CopySign(index * size, To - From))),
                Write(To),
            ]
            : throw Bad(
                $"{Quote.Text(step)} will not do for `step`. Write {(_form == Form.Date ? "whole days" : "a number above 0")} that give fewer than {Limits.Scenarios:N0} values."
            );
    }

    /// <summary>A value that is written like the ends, as a number. A date is its count of days.</summary>
    public double Read(string text)
    {
        var setting = new Setting(_key, text);
        var number = (_form, FormOf(text)) switch
        {
            (Form.Date, Form.Date) => Period.DaysBetween(default, LocalDatePattern.Iso.Parse(text).Value),
            (Form.Factor, Form.Factor) => setting.Factor()!.Value,
            (Form.Number or Form.Share, Form.Number or Form.Share) => setting.Number(out _),
            _ => double.NaN,
        };
        return double.IsFinite(number)
            ? number
            : throw Bad(
                $"{Quote.Text(text)} will not do. A range runs between two numbers, two factors such as x0.7, or two dates such as 2026-05-01."
            );
    }

    /// <param name="digits">Few enough that a tenth of 3 is 0.3.</param>
    public string Write(double value, int digits = 12) =>
        _form switch
        {
            Form.Date => LocalDatePattern.Iso.Format(default(LocalDate).PlusDays((int)Math.Round(value))),
            Form.Factor => $"x{Digits(value, digits)}",
            Form.Share => $"{Digits(100 * value, digits)}%",
            _ => Digits(value, digits),
        };

    private static string Digits(double value, int digits) =>
        (
            double.Parse(
                Math.Round(value, 12).ToString($"G{digits}", CultureInfo.InvariantCulture),
                CultureInfo.InvariantCulture
            ) + 0.0
        ).ToString("0.############", CultureInfo.InvariantCulture);

    private Form FormOf(string text) =>
        LocalDatePattern.Iso.Parse(text).Success ? Form.Date
        : new Setting(_key, text).Factor() is not null ? Form.Factor
        : text.EndsWith('%') ? Form.Share
        : Form.Number;

    private BadInputException Bad(string message) => new(new Place(Key: _key), message);
}
