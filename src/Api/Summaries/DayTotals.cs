using BsnCloud.Domain;
using BsnCloud.Domain.Postures;

namespace BsnCloud.Api.Summaries;

/// <summary>What one day's postures, steps and turns add up to.</summary>
public sealed record DayTotals(
    IReadOnlyList<KeyValuePair<string, long>> PostureMs, int Steps, int WalkingBouts, int SitToStands, long LongestStillMs, int Turns)
{
    // Raise it when the format or a definition changes: stored days are then counted again.
    private const byte Version = 1;

    public long WearMs => MsIn(posture => posture != Posture.NotWorn);

    /// <summary>Null when nothing is stored, or another version is.</summary>
    internal static DayTotals? Read(byte[]? stored) => stored is [Version, ..] ? StoredFormat.Read(stored, Read) : null;

    internal long MsIn(Func<string, bool> postures) => PostureMs.Where(posture => postures(posture.Key)).Sum(posture => posture.Value);

    internal byte[] ToBytes() => StoredFormat.Write(this, Write);

    private static DayTotals Read(BinaryReader reader)
    {
        StoredFormat.Expect(reader, Version, "day");
        return new DayTotals(
            PostureMs: reader.ReadList(static from => KeyValuePair.Create(from.ReadString(), from.Read7BitEncodedInt64())),
            Steps: reader.Read7BitEncodedInt(),
            WalkingBouts: reader.Read7BitEncodedInt(),
            SitToStands: reader.Read7BitEncodedInt(),
            LongestStillMs: reader.Read7BitEncodedInt64(),
            Turns: reader.Read7BitEncodedInt());
    }

    private static void Write(BinaryWriter writer, DayTotals day)
    {
        writer.Write(Version);
        writer.WriteList(day.PostureMs, static (to, posture) =>
        {
            to.Write(posture.Key);
            to.Write7BitEncodedInt64(posture.Value);
        });
        writer.Write7BitEncodedInt(day.Steps);
        writer.Write7BitEncodedInt(day.WalkingBouts);
        writer.Write7BitEncodedInt(day.SitToStands);
        writer.Write7BitEncodedInt64(day.LongestStillMs);
        writer.Write7BitEncodedInt(day.Turns);
    }
}
