namespace HeatSweep.Model;

internal enum With
{
    /// <summary>A higher number, in every hour. None at all is the highest.</summary>
    More,

    /// <summary>A lower number in every hour, or fewer hours.</summary>
    Less,

    /// <summary><see cref="Nesting"/> has a rule for it.</summary>
    OwnRule,
}

/// <summary>
/// Says which change of a property keeps every plan legal, at no less profit. A property without it must be the same in
/// two scenarios that nest, so one that is forgotten can lose a proof, but never make a false one.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class LooserAttribute(With with) : Attribute
{
    public With With { get; } = with;
}

/// <summary>A property on which no rule and no profit depends.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class LabelAttribute : Attribute;
