namespace HeatSweep.Files;

/// <summary>Reads a formula by recursive descent, from the loosest operator to the tightest.</summary>
internal sealed class FormulaReader
{
    private static readonly string[] Comparisons = ["<", "<=", ">", ">=", "=", "<>"];

    private readonly string _text;
    private readonly Place _place;
    private readonly List<Token> _tokens;
    private readonly List<string> _names = [];
    private bool _looksBack;
    private int _next;
    private int _depth;

    private FormulaReader(string text, Place place) =>
        (_text, _place, _tokens) = (text, place, new FormulaTokens(text, place).Read());

    private Token Next => _tokens[_next];

    /// <summary>Whether a cell's text that names no series is meant as a formula, rather than as a misspelt name.</summary>
    public static bool IsMeantAsFormula(string text) =>
        text.Any("+-−*×/^<>=≤≥≠([".Contains)
        || text.Split(' ').Intersect(["and", "or", "not"], Spelling.Names).Any()
        || FormulaFunctions.Clock.Contains(text, Spelling.Names);

    /// <exception cref="BadInputException">It is no formula, or too long or deep a one.</exception>
    public static Formula Read(string text, Place place)
    {
        if (text.Length > Limits.FormulaLength)
        {
            throw new BadInputException(
                place,
                $"The formula is longer than {Limits.FormulaLength:N0} letters. Give its parts rows of their own in `formulas`."
            );
        }

        var reader = new FormulaReader(text, place);

        // As a spreadsheet would have it.
        reader.Takes("=");
        var root = reader.Either();
        return reader.Next.Kind == TokenKind.End
            ? new(root, [.. reader._names.Distinct(Spelling.Names)], reader._looksBack)
            : throw reader.Unexpected();
    }

    private BadInputException Fault(Token token, string problem) =>
        FormulaTokens.Fault(_text, _place, token.At, problem);

    private BadInputException Unexpected() =>
        Fault(
            Next,
            Next switch
            {
                { Kind: TokenKind.End } => "a ( is not closed. Add a ).",
                { Kind: TokenKind.Sign, Text: ")" } => "this ) closes nothing. Take it out, or add a (.",
                { Kind: TokenKind.Sign, Text: FormulaTokens.Separator } =>
                    "only a function's arguments are parted by commas or semicolons. Write an operator.",
                _ =>
                    $"an operator such as + or * is missing before {Quote.Text(Next.Text)}. A name with spaces or signs goes in square brackets.",
            }
        );

    /// <summary>The next token's spelling, if it is one of some signs or keywords. It is then passed.</summary>
    private string? Takes(params string[] choices)
    {
        var found = Next.Kind is TokenKind.Sign or TokenKind.Word
            ? Array.Find(choices, choice => Spelling.Names.Equals(choice, Next.Text))
            : null;
        _next += found is null ? 0 : 1;
        return found;
    }

    private Term Chain(Func<Term> operand, params string[] operators)
    {
        var term = operand();
        while (Takes(operators) is { } sign)
        {
            term = new CallTerm(sign, term, operand());
        }

        return term;
    }

    private Term Deeper(Func<Term> part)
    {
        if (++_depth > Limits.FormulaDepth)
        {
            throw Fault(
                Next,
                $"it is nested more than {Limits.FormulaDepth} deep. Give its parts rows of their own in `formulas`."
            );
        }

        var term = part();
        _depth--;
        return term;
    }

    private Term Either() => Chain(Both, "or");

    private Term Both() => Chain(Denial, "and");

    private Term Denial() => Takes("not") is { } not ? new CallTerm(not, Deeper(Denial)) : Comparison();

    private Term Comparison()
    {
        var term = Sum();
        term = Takes(Comparisons) is { } sign ? new CallTerm(sign, term, Sum()) : term;
        return Next is var second && Takes(Comparisons) is null
            ? term
            : throw Fault(
                second,
                "two comparisons follow each other. Join them with `and`, as in 17 <= hour and hour < 21."
            );
    }

    private Term Sum() => Chain(Product, "+", "-");

    private Term Product() => Chain(Signed, "*", "/");

    private Term Signed() =>
        Takes("-", "+") switch
        {
            "-" => new CallTerm("-", Deeper(Signed)),
            "+" => Deeper(Signed),
            _ => Power(),
        };

    private Term Power() =>
        Value() is var term && Takes("^") is { } sign ? new CallTerm(sign, term, Deeper(Signed)) : term;

    private Term Value()
    {
        if (Takes("(") is not null)
        {
            return Closed(Deeper(Either));
        }

        var token = Next;
        if (token.Kind is TokenKind.Sign or TokenKind.End || Takes("and", "or", "not") is not null)
        {
            throw Fault(token, "a number, a name or a ( is missing.");
        }

        if (Takes([.. FormulaFunctions.Clock]) is { } clock)
        {
            return new CallTerm(clock);
        }

        _next++;
        if (token.Kind == TokenKind.Number)
        {
            return new NumberTerm(token.Number);
        }

        if (token.Kind == TokenKind.Word && Takes("(") is not null)
        {
            return Call(token);
        }

        _names.Add(token.Text);
        return new NameTerm(token.Text);
    }

    private T Closed<T>(T inside) => Takes(")") is null ? throw Unexpected() : inside;

    private CallTerm Call(Token name)
    {
        var function = FormulaFunctions.Find(name.Text)
            ?? throw Fault(
                name,
                $"there is no function {Quote.Text(name.Text)}. {Spelling.Hint(name.Text, FormulaFunctions.All.Select(known => known.Name))}"
            );
        List<Term> arguments = [Deeper(Either)];
        while (Takes(FormulaTokens.Separator) is not null)
        {
            arguments.Add(Deeper(Either));
        }

        _looksBack |= function.Name is FormulaFunctions.Smooth or FormulaFunctions.Lag;
        return function.Takes(Closed(arguments).Count)
            ? new(function.Name, [.. arguments])
            : throw Fault(
                name,
                $"{function.Name} cannot take {arguments.Count} arguments. Write {function.Usage}. With decimal commas, part the arguments by semicolons."
            );
    }
}
