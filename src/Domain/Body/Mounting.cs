using System.Globalization;
using System.Numerics;

namespace BsnCloud.Domain.Body;

/// <summary>How a node's axes relate to the body: the body's directions, as unit vectors in the node's own axes.</summary>
/// <param name="Up">Null when it is to be found from the signal.</param>
/// <param name="Forward">Null when only up is known, which leaves the side that a person lies on open.</param>
/// <param name="IsMeasured">Up was measured on this person standing, and is not just the nearest axis.</param>
public sealed record Mounting(Vector3? Up, Vector3? Forward, Vector3? Left, bool IsMeasured = false)
{
    private const string UpPrefix = "up=";

    /// <summary>About 53°: beyond it the node is worn another way round, and is not just tilted.</summary>
    private const float SameWayUpCosine = 0.6f;

    /// <summary>About 18°: a forward direction that is nearer to the vertical gives no heading.</summary>
    private const float ParallelCosine = 0.95f;

    /// <summary>Three different axes span a volume of 1, and a repeated axis makes it 0.</summary>
    private const float LeastAxesVolume = 0.5f;

    // Outside these lengths a direction cannot be normalized reliably.
    private const float ShortestDirection = 0.01f;
    private const float LongestDirection = 1e6f;

    public static Mounting Body { get; } = new(Vector3.UnitZ, Vector3.UnitX, Vector3.UnitY);

    public static Mounting Auto { get; } = new(null, null, null);

    /// <summary>
    /// Reads <c>body</c>, <c>auto</c>, a map such as <c>y,-x,z</c>, or <c>up=X,Y,Z</c> with an optional <c>;forward=X,Y,Z</c>.
    /// </summary>
    public static Mounting Parse(string text)
    {
        var plain = text.Replace(" ", "", StringComparison.Ordinal).ToLowerInvariant();
        var mounting = plain switch
        {
            "body" => Body,
            "auto" => Auto,
            _ when plain.StartsWith(UpPrefix, StringComparison.Ordinal) => ParseDirections(plain[UpPrefix.Length..]),
            _ => ParseMap(plain),
        };
        return mounting ?? throw new InputException(
            $"'{text}' is not a mounting. Use body, auto, the node's axes that point forward, left and up (such as y,-x,z), or up=X,Y,Z.");
    }

    /// <summary>
    /// The mounting of a node that read <paramref name="standing"/> on a person standing still. This mounting's forward
    /// direction is kept unless the reading shows that the node is worn another way round.
    /// </summary>
    public string CalibratedBy(Vector3 standing)
    {
        var up = Vector3.Normalize(standing);
        var isSameWayUp = Up is { } before && Vector3.Dot(before, up) > SameWayUpCosine;
        if (isSameWayUp && Forward is { } forward)
        {
            return $"up={TextOf(up)};forward={TextOf(Across(forward, up))}";
        }

        return $"up={TextOf(up)}";
    }

    /// <summary>The unit vector nearest to <paramref name="direction"/> at a right angle to <paramref name="up"/>.</summary>
    public static Vector3 Across(Vector3 direction, Vector3 up) => Vector3.Normalize(direction - (Vector3.Dot(direction, up) * up));

    private static string TextOf(Vector3 direction) =>
        FormattableString.Invariant($"{direction.X:0.###},{direction.Y:0.###},{direction.Z:0.###}");

    private static Mounting? ParseMap(string text)
    {
        var axes = text.Split(',').Select(AxisOf).ToList();
        if (axes is not [{ } forward, { } left, { } up])
        {
            return null;
        }

        var volume = Math.Abs(Vector3.Dot(Vector3.Cross(forward, left), up));
        return volume > LeastAxesVolume ? new Mounting(up, forward, left) : null;
    }

    private static Vector3? AxisOf(string text) => text.TrimStart('+') switch
    {
        "x" => Vector3.UnitX,
        "y" => Vector3.UnitY,
        "z" => Vector3.UnitZ,
        "-x" => -Vector3.UnitX,
        "-y" => -Vector3.UnitY,
        "-z" => -Vector3.UnitZ,
        _ => null,
    };

    private static Mounting? ParseDirections(string text)
    {
        var directions = text.Split(";forward=").Select(DirectionOf).ToList();
        if (directions is [{ } onlyUp])
        {
            return new Mounting(onlyUp, null, null, IsMeasured: true);
        }

        if (directions is [{ } up, { } given] && Math.Abs(Vector3.Dot(up, given)) < ParallelCosine)
        {
            var forward = Across(given, up);
            return new Mounting(up, forward, Vector3.Cross(up, forward), IsMeasured: true);
        }

        return null;
    }

    private static Vector3? DirectionOf(string text)
    {
        var parts = Array.ConvertAll(text.Split(','), NumberOrNaN);
        if (parts.Length != 3)
        {
            return null;
        }

        var vector = new Vector3(parts);
        return vector.Length() is > ShortestDirection and < LongestDirection ? Vector3.Normalize(vector) : null;
    }

    private static float NumberOrNaN(string text) =>
        float.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : float.NaN;
}
