namespace HeatSweep.Files;

/// <summary>A part of a formula that has a value in each hour.</summary>
internal abstract record Term;

internal sealed record NumberTerm(double Value) : Term;

/// <summary>A series, a node's demand or another formula.</summary>
internal sealed record NameTerm(string Name) : Term;

/// <summary>A function or an operator on some terms. The clock's words are functions of none.</summary>
internal sealed record CallTerm(string Function, params Term[] Arguments) : Term;

/// <summary>A formula that has been read.</summary>
/// <param name="Names">Those that it uses, each once.</param>
/// <param name="LooksBack">It needs hours before the one that it is worked out for.</param>
internal sealed record Formula(Term Root, IReadOnlyList<string> Names, bool LooksBack);
