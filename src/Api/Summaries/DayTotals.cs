using BsnCloud.Domain;
using BsnCloud.Domain.Postures;

namespace BsnCloud.Api.Summaries;

/// <summary>What one day's postures, steps and turns add up to.</summary>
internal sealed record DayTotals(
    IReadOnlyList<KeyValuePair<string, long>> PostureMs, int Steps, int WalkingBouts, int SitToStands, long LongestStillMs, int Turns)
{
    // Raise it when the format or a definition changes: stored days are then counted again.
    private const byte Version = 1;

    public long WearMs => MsIn(posture => posture != Posture.NotWorn);

    public static DayTotals? Read(byte[]? stored) => stored is not [Version, ..] ? null : StoredFormat.Read(stored, static reader =>
    {
        reader.ReadByte();
        return new DayTotals(
            reader.ReadList(static from => KeyValuePair.Create(from.ReadString(), from.Read7BitEncodedInt64())),
            reader.Read7BitEncodedInt(),
            reader.Read7BitEncodedInt(),
            reader.Read7BitEncodedInt(),
            reader.Read7BitEncodedInt64(),
            reader.Read7BitEncodedInt());
    });

    public long MsIn(Func<string, bool> postures) => PostureMs.Where(posture => postures(posture.Key)).Sum(posture => posture.Value);

    public byte[] ToBytes() => StoredFormat.Write(this, static (writer, day) =>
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
    });
}
