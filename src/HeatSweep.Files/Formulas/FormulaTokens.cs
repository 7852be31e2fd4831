using System.Globalization;

namespace HeatSweep.Files;

internal enum TokenKind
{
    Number,
    Word,

    /// <summary>A name in square brackets, which is never taken for a keyword.</summary>
    Bracketed,
    Sign,
    End,
}

/// <param name="At">Where it starts in the formula, from 0.</param>
internal readonly record struct Token(TokenKind Kind, string Text, int At, double Number = 0);

/// <summary>Cuts a formula into numbers, names and signs.</summary>
internal sealed class FormulaTokens(string text, Place place)
{
    public const string Separator = ",";

    // Each spelling, longest first, with the sign that it stands for.
    private static readonly (string Written, string Meant)[] Signs =
    [
        ("<=", "<="),
        (">=", ">="),
        ("<>", "<>"),
        ("!=", "<>"),
        ("==", "="),
        ("≤", "<="),
        ("≥", ">="),
        ("≠", "<>"),
        ("−", "-"),
        ("×", "*"),
        (";", Separator),
        .. "+-*/^<>=(),".Select(sign => ($"{sign}", $"{sign}")),
    ];

    private readonly List<Token> _tokens = [];

    // For each open bracket: the function whose arguments it holds, if any.
    private readonly Stack<FormulaFunction?> _brackets = [];
    private readonly bool _hasSemicolons = text.Contains(';', StringComparison.Ordinal);
    private int _at;

    private bool IsCommaDecimal => _hasSemicolons || Function is null;

    private FormulaFunction? Function => _brackets.Count > 0 ? _brackets.Peek() : null;

    public static BadInputException Fault(string text, Place place, int at, string problem) =>
        new(
            place,
            $"The formula {Quote.Text(text)} cannot be read {(at < text.Length ? $"at letter {at + 1}" : "at its end")}: {problem}"
        );

    /// <summary>With an end mark.</summary>
    public List<Token> Read()
    {
        while (_at < text.Length)
        {
            if (char.IsWhiteSpace(text[_at]))
            {
                _at++;
            }
            else
            {
                _tokens.Add(Next());
            }
        }

        CheckPoints();
        return [.. _tokens, new(TokenKind.End, "", text.Length)];
    }

    /// <summary>As 1.500, which is 1500 to some.</summary>
    public static bool IsUnsettled(string number) =>
        number.Contains('.', StringComparison.Ordinal) && NumberText.Of(number).IsAmbiguous;

    public static string Unsettled(string number) =>
        $"the point in {number} could part thousands or decimals. Write {number.Replace(".", "", StringComparison.Ordinal)} or {number}0.";

    private static bool IsOfWord(char letter) => char.IsLetterOrDigit(letter) || letter == '_';

    private Token Next() =>
        text[_at] switch
        {
            _ when IsDigit(_at) || (text[_at] == '.' && IsDigit(_at + 1)) => Number(),
            '[' => Bracketed(),
            var letter when IsOfWord(letter) => Word(),
            _ => Sign(),
        };

    /// <summary>Where commas are decimal marks, a point may part thousands.</summary>
    private void CheckPoints()
    {
        var numbers = _tokens.FindAll(token => token.Kind == TokenKind.Number);
        var hasCommas = _hasSemicolons || numbers.Exists(number => number.Text.Contains(',', StringComparison.Ordinal));
        foreach (var number in numbers.Where(number => hasCommas && IsUnsettled(number.Text)))
        {
            throw Fault(text, place, number.At, Unsettled(number.Text));
        }
    }

    private bool IsDigit(int at) => at < text.Length && char.IsAsciiDigit(text[at]);

    private bool Takes(ReadOnlySpan<char> letters)
    {
        var isThere = _at < text.Length && letters.Contains(text[_at]);
        _at += isThere ? 1 : 0;
        return isThere;
    }

    private void SkipDigits()
    {
        while (IsDigit(_at))
        {
            _at++;
        }
    }

    private Token Number()
    {
        var start = _at;
        SkipDigits();
        if (IsDigit(_at + 1) && Takes(IsCommaDecimal ? ".," : "."))
        {
            SkipDigits();
        }

        var hasExponent = IsDigit(_at + 1) || (IsDigit(_at + 2) && text[_at + 1] is '+' or '-');
        if (hasExponent && Takes("eE"))
        {
            Takes("+-");
            SkipDigits();
        }

        var written = text[start.._at];
        if (!_hasSemicolons && written.Contains(',', StringComparison.Ordinal) && NumberText.Of(written).IsAmbiguous)
        {
            throw Fault(
                text,
                place,
                start,
                $"the comma in {written} could part thousands or decimals. Leave it out, or write a point."
            );
        }

        var value = double.Parse(written.Replace(',', '.'), CultureInfo.InvariantCulture);
        return new(TokenKind.Number, written, start, Takes("%") ? value / 100 : value);
    }

    private Token Bracketed()
    {
        var (start, end) = (_at, text.IndexOf(']', _at));
        if (end < 0)
        {
            throw Fault(text, place, start, "this [ is not closed. Add a ] after the name.");
        }

        _at = end + 1;
        return new(TokenKind.Bracketed, text[(start + 1)..end].Trim(), start);
    }

    private Token Word()
    {
        var start = _at;
        while (_at < text.Length && IsOfWord(text[_at]))
        {
            _at++;
        }

        return new(TokenKind.Word, text[start.._at], start);
    }

    private Token Sign()
    {
        var start = _at;
        var (written, meant) = Array.Find(Signs, sign =>
            text.AsSpan(start).StartsWith(sign.Written, StringComparison.Ordinal)
        );
        if (written is null)
        {
            throw Fault(
                text,
                place,
                start,
                $"{Quote.Text($"{text[start]}")} means nothing here. A name with spaces or signs goes in square brackets."
            );
        }

        if (written == "," && _hasSemicolons)
        {
            throw Fault(
                text,
                place,
                start,
                "where semicolons part the arguments, a comma is a decimal mark. Write a semicolon."
            );
        }

        // These take any number of arguments, so a decimal comma would pass for one more.
        if (
            written == ","
            && Function is { Name: "min" or "max" }
            && IsDigit(start - 1)
            && IsDigit(start + 1)
            && text.Contains(", ", StringComparison.Ordinal)
            && _tokens[^1].Kind == TokenKind.Number
        )
        {
            throw Fault(
                text,
                place,
                start,
                "this comma could be a decimal mark. Write a point, or put a space after it."
            );
        }

        if (meant == "(")
        {
            _brackets.Push(_tokens is [.., { Kind: TokenKind.Word } word] ? FormulaFunctions.Find(word.Text) : null);
        }
        else if (meant == ")")
        {
            _brackets.TryPop(out _);
        }

        _at += written.Length;
        return new(TokenKind.Sign, meant, start);
    }
}
