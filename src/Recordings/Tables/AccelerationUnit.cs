using System.Globalization;
using System.Numerics;
using BsnCloud.Domain;
using BsnCloud.Domain.Frames;
using static System.FormattableString;

namespace BsnCloud.Recordings;

/// <param name="OneG">What the file writes for one g.</param>
public sealed record AccelerationUnit(string Name, double OneG)
{
    private const string Choices = "g, mg, m/s2, or the number that stands for one g";

    /// <summary>The range, in g, that gravity may read on a sensor that is badly calibrated and moving.</summary>
    private const double LeastGravity = 0.6;
    private const double MostGravity = 1.8;

    /// <summary>A file shorter than this may be nothing but a sensor's start, which reads low.</summary>
    private const int StartUpSeconds = 30;

    /// <summary>What a sensor that is set to a range up to eight times off reads at rest, short of what m/s² may read.</summary>
    private const float LeastOfWrongRange = 0.11f;
    private const float MostOfWrongRange = 8.5f;
    private const int OpeningSeconds = 5;

    internal static readonly AccelerationUnit G = new("g", 1);
    private static readonly AccelerationUnit MetresPerSecondSquared = new("m/s²", Sample.MetresPerSecondSquaredInG);
    private static readonly AccelerationUnit MilliG = new("mg", 1000);
    private static readonly AccelerationUnit[] Known = [G, MetresPerSecondSquared, MilliG];

    /// <summary>Gravity is the yardstick: averaged over a second, a worn sensor reads about one g whatever the person does.</summary>
    /// <param name="seconds">The first rows' acceleration, a second of one node at a time.</param>
    public static AccelerationUnit Detect(string path, IEnumerable<Vector3[]> seconds, string columnName, string? given)
    {
        if (given is not null)
        {
            return Parse(given);
        }

        var named = InBrackets(columnName);
        if (GravityReading.Of(seconds) is not { } gravity)
        {
            return named ?? G;
        }

        var fitting = Known.FirstOrDefault(unit => gravity.Size / unit.OneG is > LeastGravity and < MostGravity);
        var isTooWeakForItsName = named is not null && fitting is null && gravity.Size < named.OneG;
        if (!gravity.IsPresent || isTooWeakForItsName)
        {
            throw new InputException(
                $"{path}: the signal does not hold gravity, so it was removed or filtered out. {GravityReading.Advice}");
        }

        if (fitting is not null && (named is null || named == fitting))
        {
            return fitting;
        }

        var isStartingUp = gravity.Size < LeastGravity && gravity.Seconds < StartUpSeconds;
        if (named is null && isStartingUp)
        {
            return G;
        }

        var reading = Invariant($"{gravity.Size:0.###} {named?.Name}").TrimEnd();
        throw new InputException(
            $"{path}: a resting sensor reads 1 g, but '{columnName}' reads {reading}. Give the unit with --unit: {Choices}.");
    }

    /// <summary>
    /// For a file that is meant to be in g: whether it can be read so. A wrong range, a stuck axis or a fault that begins
    /// later is then left to the running check of the signal, which names it.
    /// </summary>
    internal static bool MayBeG(IEnumerable<Vector3[]> seconds)
    {
        if (GravityReading.Of(seconds) is not { } whole || GravityReading.Of(seconds.Take(OpeningSeconds)) is not { } opening)
        {
            return false;
        }

        var opensAtOneG = opening.IsSteady && opening.Size > LeastGravity && opening.Size < MostGravity;
        var hasWrongRange = whole is { IsSteady: true, Size: > LeastOfWrongRange and < MostOfWrongRange };

        // A wrist that is flung about averages out like a signal without gravity, but never falls quiet.
        var isFlungAbout = whole.QuietSize > LeastGravity && whole.Size < MostGravity;
        return opensAtOneG || hasWrongRange || isFlungAbout;
    }

    private static AccelerationUnit Parse(string given)
    {
        if (Named(given) is { } unit)
        {
            return unit;
        }

        if (!double.TryParse(given, CultureInfo.InvariantCulture, out var oneG) || !double.IsFinite(oneG) || oneG <= 0)
        {
            throw new InputException($"'{given}' is not a unit. Use {Choices}.");
        }

        return new AccelerationUnit($"{given} to the g", oneG);
    }

    private static AccelerationUnit? InBrackets(string columnName)
    {
        var afterName = columnName.Split('(', ')', '[', ']').Skip(1);
        return afterName.Select(Named).FirstOrDefault(unit => unit is not null);
    }

    private static AccelerationUnit? Named(string text) => text.Replace(" ", "", StringComparison.Ordinal).ToLowerInvariant() switch
    {
        "g" => G,
        ['m', '/', 's', ..] => MetresPerSecondSquared,
        "mg" => MilliG,
        _ => null,
    };
}
