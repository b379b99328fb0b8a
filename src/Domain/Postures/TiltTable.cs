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

    private const byte HighestCode = 0b1111;
    private const int MostRows = 256;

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
        Alarm: new(
            From: [Posture.Standing],
            To: [Posture.Supine, Posture.Prone, Posture.LyingLeft, Posture.LyingRight],
            WithinSeconds: 1,
            HeldSeconds: 2));

    [JsonPropertyOrder(-1)]
    public int Version { get; init; } = 1;

    public static TiltTable Read(byte[] model) => ModelJson.Read<TiltTable>(model, table => table.Version).Checked();

    public byte[] ToBytes() => JsonSerializer.SerializeToUtf8Bytes(this, ModelJson.Options);

    public TiltTable Checked()
    {
        if (Version != 1)
        {
            throw new InputException("'version' must be 1.");
        }

        CheckRows();
        if (Locations is not null && !Locations.Values.All(LocationNames.Contains))
        {
            throw new InputException("A location is trunk, thigh or shin.");
        }

        if (Alarm is not null && !IsUsable(Alarm))
        {
            throw new InputException("'alarm' needs 'from' and 'to' postures, 'withinSeconds' up to 60 and 'heldSeconds' up to 600.");
        }

        return this;
    }

    private static bool IsUsable(TiltAlarm alarm) =>
        alarm is { From.Count: > 0, To.Count: > 0, WithinSeconds: >= 0 and <= 60, HeldSeconds: >= 0 and <= 600 };

    private void CheckRows()
    {
        if (Postures is not { Count: >= 1 and <= MostRows })
        {
            throw new InputException($"'postures' must have 1 to {MostRows} rows.");
        }

        if (Postures.Any(row => row is null || !Posture.IsLabel(row.Posture)))
        {
            throw new InputException($"Each row needs a 'posture' of {Posture.LabelRule}.");
        }

        if (Postures.Any(row => row.Trunk > HighestCode || row.Thigh > HighestCode || row.Shin > HighestCode))
        {
            throw new InputException($"A tilt code is a number from 0 to {HighestCode}.");
        }
    }
}
