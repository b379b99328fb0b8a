using System.Globalization;
using System.Numerics;

namespace BsnCloud.Domain.Body;

/// <summary>How a node's axes relate to the body: the body's directions, as unit vectors in the node's own axes.</summary>
/// <param name="Up">Null when it is to be found from the signal.</param>
/// <param name="Forward">Null when only up is known, which leaves the side that a person lies on open.</param>
/// <param name="IsMeasured">Up was measured on this person standing, and is not just the nearest axis.</param>
public sealed record Mounting(Vector3? Up, Vector3? Forward, Vector3? Left, bool IsMeasured = false)
{
    public static Mounting Body { get; } = new(Vector3.UnitZ, Vector3.UnitX, Vector3.UnitY);

    public static Mounting Auto { get; } = new(null, null, null);

    /// <summary>
    /// Reads <c>body</c>, <c>auto</c>, a map such as <c>y,-x,z</c>, or <c>up=X,Y,Z</c> with an optional <c>;forward=X,Y,Z</c>.
    /// </summary>
    public static Mounting Parse(string text)
    {
        var plain = text.Replace(" ", "", StringComparison.Ordinal).ToLowerInvariant();
        return plain switch
        {
            "body" => Body,
            "auto" => Auto,
            _ => plain.StartsWith("up=", StringComparison.Ordinal) ? ParseDirections(plain[3..]) : ParseMap(plain),
        } ?? throw new InputException(
            $"'{text}' is not a mounting. Use body, auto, the node's axes that point forward, left and up (such as y,-x,z), or up=X,Y,Z.");
    }

    /// <summary>
    /// The mounting of a node that read <paramref name="standing"/> on a person standing still. This mounting's forward
    /// direction is kept unless the reading shows that the node is worn another way round.
    /// </summary>
    public string CalibratedBy(Vector3 standing)
    {
        static string Text(Vector3 v) => FormattableString.Invariant($"{v.X:0.###},{v.Y:0.###},{v.Z:0.###}");
        var up = Vector3.Normalize(standing);
        return Up is { } before && Forward is { } forward && Vector3.Dot(before, up) > 0.6f
            ? $"up={Text(up)};forward={Text(Across(forward, up))}"
            : $"up={Text(up)}";
    }

    /// <summary>The unit vector nearest to <paramref name="direction"/> at a right angle to <paramref name="up"/>.</summary>
    public static Vector3 Across(Vector3 direction, Vector3 up) => Vector3.Normalize(direction - (Vector3.Dot(direction, up) * up));

    private static Mounting? ParseMap(string text)
    {
        var axes = text.Split(',').Select(AxisOf).ToList();
        return axes is [{ } forward, { } left, { } up] && Math.Abs(Vector3.Dot(Vector3.Cross(forward, left), up)) > 0.5f
            ? new Mounting(up, forward, left)
            : null;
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

    private static Mounting? ParseDirections(string text) => text.Split(";forward=").Select(DirectionOf).ToList() switch
    {
        [{ } up] => new Mounting(up, null, null, IsMeasured: true),
        [{ } up, { } forward] when Math.Abs(Vector3.Dot(up, forward)) < 0.95f =>
            new Mounting(up, Across(forward, up), Vector3.Cross(up, Across(forward, up)), IsMeasured: true),
        _ => null,
    };

    private static Vector3? DirectionOf(string text)
    {
        var parts = text.Split(',')
            .Select(part => float.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : float.NaN)
            .ToArray();
        return parts.Length == 3 && new Vector3(parts) is var vector && vector.Length() is > 0.01f and < 1e6f
            ? Vector3.Normalize(vector)
            : null;
    }
}
