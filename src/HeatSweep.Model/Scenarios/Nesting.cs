using System.Collections;
using System.Collections.Concurrent;
using System.Globalization;
using System.Reflection;

namespace HeatSweep.Model;

/// <summary>
/// Proves, from the data alone, that every plan of one scenario is a plan of another, with no less profit. It
/// walks every property of the two, and each says for itself which way is looser (<see cref="LooserAttribute"/>).
/// </summary>
internal static class Nesting
{
    private static readonly ConcurrentDictionary<Type, (PropertyInfo Property, With? Looser)[]> Compared = [];

    /// <summary>
    /// Equal for any two scenarios that nest. It samples the prices and demands, which must match.
    /// </summary>
    public static long Family(Scenario scenario)
    {
        var last = scenario.Horizon.Count - 1;
        IEnumerable<Series> series =
        [
            scenario.HeatPrice,
            scenario.PowerPrice,
            scenario.Co2Price,
            .. scenario.Nodes.Select(node => node.Demand),
            .. scenario.Sources.SelectMany(source => new[] { source.Supply, source.Cost }),
            .. scenario.Boilers.SelectMany(boiler => new[] { boiler.Cost, boiler.FuelPrice, boiler.Efficiency }),
            .. scenario.Chps.Select(chp => chp.FuelPrice),
            .. scenario.Links.Select(link => (Series)link.Cost),
        ];
        double[] samples =
        [
            scenario.Horizon.Start.ToUnixTimeSeconds(),
            last,
            scenario.ImbalancePenalty,
            .. series
                .SelectMany(values => new[] { values[0], values[last / 2], values[last] })
                .Select(value => value + 0.0),
        ];
        return BitConverter.ToInt64(
            System.Security.Cryptography.SHA256.HashData(
                System.Runtime.InteropServices.MemoryMarshal.AsBytes(samples.AsSpan())
            )
        );
    }

    public static bool Contains(Scenario larger, Scenario smaller) =>
        larger.Horizon == smaller.Horizon && Allows(larger, smaller, null, larger.Horizon.Count);

    private static bool Allows(object? larger, object? smaller, With? looser, int hours) =>
        (larger, smaller) switch
        {
            (null, not null) => looser == With.More,
            (double or int, double or int) => IsLooser(Number(larger), Number(smaller), looser),
            (Series a, Series b) => IsLooser(a, b, looser, hours),
            (HourSet a, HourSet b) => a.IsWithin(b) && (looser == With.Less || b.IsWithin(a)),
            (IList a, IList b) => a.Count == b.Count
                && Enumerable.Range(0, a.Count).All(index => Allows(a[index], b[index], looser, hours)),
            (not null, not null) when IsPart(larger.GetType()) => PartAllows(larger, smaller, hours),
            _ => Equals(larger, smaller),
        };

    /// <summary>The scenario, or one of the records that it is made of.</summary>
    private static bool IsPart(Type type) =>
        type.IsClass && type.Namespace == typeof(Scenario).Namespace && type != typeof(Horizon);

    private static bool PartAllows(object larger, object smaller, int hours) =>
        Array.TrueForAll(Compared.GetOrAdd(larger.GetType(), PropertiesOf), part =>
            Allows(part.Property.GetValue(larger), part.Property.GetValue(smaller), part.Looser, hours)
        )
        && (larger is not Plant plant || AllowsSwitching(plant, (Plant)smaller, hours))
        && (larger is not Chp chp || AllowsPatterns(chp, (Chp)smaller));

    private static (PropertyInfo, With?)[] PropertiesOf(Type type) =>
        [
            .. from property in type.GetProperties()
            where property.CanWrite && !property.IsDefined(typeof(LabelAttribute))
            let looser = property.GetCustomAttribute<LooserAttribute>()?.With
            where looser != With.OwnRule
            select (property, looser),
        ];

    /// <summary>A wider range is not always looser: it can put a plant that must run back in service.</summary>
    private static bool AllowsSwitching(Plant larger, Plant smaller, int hours) =>
        (larger.MustRun.IsEmpty && !smaller.Max.IsZero)
        || Enumerable
            .Range(0, hours)
            .All(t => (!larger.IsForced(t) || smaller.IsForced(t)) && (!larger.IsOut(t) || smaller.IsOut(t)));

    private static bool AllowsPatterns(Chp larger, Chp smaller) =>
        !larger.HasPatterns
        || (
            smaller.HasPatterns
            && smaller.Patterns.All(wanted => larger.Patterns.Any(own => own.Matches(wanted.Modes, wanted.Loads, 0)))
        );

    private static bool IsLooser(Series larger, Series smaller, With? looser, int hours) =>
        larger.IsCopyOf(smaller) || Enumerable.Range(0, hours).All(t => IsLooser(larger[t], smaller[t], looser));

    private static bool IsLooser(double larger, double smaller, With? looser) =>
        looser switch
        {
            With.More => larger >= smaller,
            With.Less => larger <= smaller,
            _ => larger == smaller,
        };

    private static double Number(object value) => Convert.ToDouble(value, CultureInfo.InvariantCulture);
}
