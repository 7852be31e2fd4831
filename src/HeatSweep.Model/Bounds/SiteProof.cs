using System.Runtime.InteropServices;

namespace HeatSweep.Model;

/// <summary>
/// A site bound that has been worked out, so that the verifier need not do it again. It stands only for the very
/// numbers that it was made from.
/// </summary>
internal sealed class SiteProof
{
    private readonly Scenario _scenario;
    private readonly int _fingerprint;

    private SiteProof(Scenario scenario, int fingerprint, double bound) =>
        (_scenario, _fingerprint, Bound) = (scenario, fingerprint, bound);

    public double Bound { get; }

    public static SiteProof Of(
        SiteMap map,
        Prices prices,
        SiteCertificate certificate,
        ParallelOptions? parallel = null
    ) => new(map.Scenario, Fingerprint(prices, certificate), SiteBound.Of(map, prices, certificate, parallel));

    /// <summary>A bound that passed the verifier when its result was stored. `verify` never takes this way.</summary>
    public static SiteProof Recorded(Scenario scenario, Prices prices, SiteCertificate certificate, double bound) =>
        new(scenario, Fingerprint(prices, certificate), bound);

    public bool IsFor(Scenario scenario, Prices prices, SiteCertificate certificate) =>
        ReferenceEquals(scenario, _scenario) && Fingerprint(prices, certificate) == _fingerprint;

    private static int Fingerprint(Prices prices, SiteCertificate certificate)
    {
        var (hash, detail) = (default(HashCode), certificate.Detail);
        hash.Add(
            (
                string.Join(
                    '\n',
                    [.. detail.Scheduled, "", .. detail.Joined, "", .. (detail.Peaks ?? []).Select(own => own.Meter)]
                ),
                detail.Tolerance,
                detail.Coarsening,
                detail.Pieces,
                detail.JoinsAnnexes
            )
        );
        foreach (
            var column in prices
                .Columns.Concat(prices.Lists)
                .Concat(certificate.Columns)
                .Concat((detail.Peaks ?? []).SelectMany(own => own.Cuts))
        )
        {
            hash.AddBytes(MemoryMarshal.AsBytes(column.AsSpan()));
        }

        return hash.ToHashCode();
    }
}
