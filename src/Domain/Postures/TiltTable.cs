using System.Text.Json;
using System.Text.Json.Serialization;

namespace BsnCloud.Domain.Postures;

/// <summary>One line of the posture table: a tilt code for each body location, or null for "don't care".</summary>
public sealed record TiltRow(string Posture, byte? Trunk = null, byte? Thigh = null, byte? Shin = null);

/// <summary>
/// The posture sequence that raises a fall alarm: one of <see cref="From"/>, soon followed by one of <see cref="To"/> that lasts.
/// </summary>
public sealed record TiltAlarm(IReadOnlyList<string> From, IReadOnlyList<string> To, double WithinSeconds, double HeldSeconds);

/// <summary>
/// The tables of WiMoCA (Farella et al.), which are the model of the <c>tilt-table</c> decoder. The first row that fits wins.
/// </summary>
/// <param name="Locations">The body location table: node id to trunk, thigh or shin. A node that it lacks goes by its placement.</param>
public sealed record TiltTable(
    IReadOnlyList<TiltRow> Postures, IReadOnlyDictionary<string, string>? Locations = null, TiltAlarm? Alarm = null)
{
    public const byte Upright = 0b0000;
    public const byte FaceUp = 0b0001;
    public const byte OnRight = 0b0010;
    public const byte OnLeft = 0b0100;
    public const byte FaceDown = 0b1000;
    public const byte UpsideDown = 0b1010;
    public const byte InBetween = 0b0101;

    public static IReadOnlyList<string> LocationNames { get; } = ["trunk", "thigh", "shin"];

    /// <summary>The paper's Table 2.</summary>
    public static IReadOnlyList<TiltRow> PaperRows { get; } =
    [
        new(Posture.Standing, Upright, Upright, Upright),
        new(Posture.Sitting, Upright, FaceUp, Upright),
        new(Posture.Reclining, Upright, FaceUp, FaceUp),
        new(Posture.Prone, FaceDown, FaceDown, FaceDown),
        new(Posture.Supine, FaceUp, FaceUp, FaceUp),
        new(Posture.LyingRight, OnRight, OnRight, OnRight),
        new(Posture.LyingLeft, OnLeft, OnLeft, OnLeft),
    ];

    /// <summary>The paper's rows, and then looser ones, because real legs are seldom in line with the trunk.</summary>
    public static TiltTable Default { get; } = new(
        [
            .. PaperRows,
            new(Posture.Sitting, Upright, FaceUp),
            new(Posture.Standing, null, Upright, Upright),
            new(Posture.Standing, Upright, Upright),
            new(Posture.Prone, FaceDown),
            new(Posture.Supine, FaceUp),
            new(Posture.LyingRight, OnRight),
            new(Posture.LyingLeft, OnLeft),
        ],
        Alarm: new([Posture.Standing], [Posture.Supine, Posture.Prone, Posture.LyingLeft, Posture.LyingRight], 1, 2));

    [JsonPropertyOrder(-1)]
    public int Version { get; init; } = 1;

    public static TiltTable Read(byte[] model) => ModelJson.Read<TiltTable>(model, table => table.Version).Checked();

    public byte[] ToBytes() => JsonSerializer.SerializeToUtf8Bytes(this, ModelJson.Options);

    public TiltTable Checked()
    {
        var problem = Version != 1 ? "'version' must be 1."
            : Postures is not { Count: >= 1 and <= 256 } ? "'postures' must have 1 to 256 rows."
            : Postures.Any(row => row is null || !Posture.IsLabel(row.Posture)) ? $"Each row needs a 'posture' of {Posture.LabelRule}."
            : Postures.Any(row => row.Trunk > 15 || row.Thigh > 15 || row.Shin > 15) ? "A tilt code is a number from 0 to 15."
            : Locations?.Values.Any(location => !LocationNames.Contains(location)) == true ? "A location is trunk, thigh or shin."
            : Alarm is not (null or { From.Count: > 0, To.Count: > 0, WithinSeconds: >= 0 and <= 60, HeldSeconds: >= 0 and <= 600 })
                ? "'alarm' needs 'from' and 'to' postures, 'withinSeconds' up to 60 and 'heldSeconds' up to 600."
            : null;
        return problem is null ? this : throw new InputException(problem);
    }
}
