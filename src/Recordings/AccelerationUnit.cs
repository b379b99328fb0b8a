using System.Globalization;
using System.Numerics;
using BsnCloud.Domain;
using BsnCloud.Domain.Frames;

namespace BsnCloud.Recordings;

/// <param name="OneG">What the file writes for one g.</param>
public sealed record AccelerationUnit(string Name, double OneG)
{
    private static readonly AccelerationUnit[] Known = [new("g", 1), new("m/s²", Sample.MetresPerSecondSquaredInG), new("mg", 1000)];

    /// <summary>Gravity is the yardstick: averaged over a second, a worn sensor reads about one g whatever the person does.</summary>
    /// <param name="seconds">The first rows' acceleration, a second of one node at a time.</param>
    public static AccelerationUnit Detect(string path, IEnumerable<Vector3[]> seconds, string columnName, string? given)
    {
        if (given is not null)
        {
            return Named(given)
                ?? (double.TryParse(given, CultureInfo.InvariantCulture, out var counts) && counts > 0 && double.IsFinite(counts)
                ? new AccelerationUnit($"{given} to the g", counts)
                : throw new InputException($"'{given}' is not a unit. Use g, mg, m/s2, or the number that stands for one g."));
        }

        var named = columnName.Split('(', ')', '[', ']').Skip(1).Select(Named).FirstOrDefault(unit => unit is not null);
        var readings = seconds.Where(second => second.Length > 0)
            .Select(second =>
                (Mean: (second.Aggregate(Vector3.Add) / second.Length).Length(), Size: second.Average(sample => sample.Length())))
            .ToList();
        if (readings.Count == 0)
        {
            return named ?? Known[0];
        }

        // Some sensors read low while they start up, so look at the higher seconds; without gravity, the quiet ones read nothing.
        var means = readings.Select(reading => reading.Mean).Order().ToList();
        var (gravity, least) = (means[means.Count * 4 / 5], means[means.Count / 5]);
        var steady = readings.Sum(reading => reading.Mean) / readings.Sum(reading => reading.Size) > 0.5 && least > gravity / 6;
        var fitting = Known.FirstOrDefault(unit => gravity / unit.OneG is > 0.6 and < 1.8);
        return (named, fitting) switch
        {
            _ when !steady || gravity < 0.15 || (named is not null && fitting is null && gravity < named.OneG) =>
                throw new InputException(
                    $"{path}: the signal does not hold gravity, so it was removed or filtered out. {ColumnMap.GravityAdvice}"),
            (_, not null) when named is null || named == fitting => fitting,
            (null, null) when gravity < 0.6 && readings.Count < 30 => Known[0],
            _ => throw new InputException(FormattableString.Invariant(
                $"{path}: a resting sensor reads 1 g, but '{columnName}' reads {gravity:0.###}{(named is null ? "" : " " + named.Name)}. Give the unit with --unit: g, mg, m/s2, or the number that stands for one g.")),
        };
    }

    private static AccelerationUnit? Named(string text) => text.Replace(" ", "", StringComparison.Ordinal).ToLowerInvariant() switch
    {
        "g" => Known[0],
        ['m', '/', 's', ..] => Known[1],
        "mg" => Known[2],
        _ => null,
    };
}
