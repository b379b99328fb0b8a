using System.Numerics;
using BsnCloud.Domain.Body;

namespace BsnCloud.Recognition.Signals;

/// <summary>One node's recent signal, in its own axes, and what is known of how it is worn.</summary>
internal sealed class NodeTrack(string id, Site? site, Mounting mounting, int index)
{
    public const int TrunkTicks = 12;
    private const int LimbTicks = 8;

    public string Id => id;

    /// <summary>Null for a node without a placement.</summary>
    public Site? Site => site;

    public Mounting Mounting => mounting;

    /// <summary>Its place in <see cref="BodySignal.Nodes"/>, which never changes.</summary>
    public int Index => index;

    public bool IsTrunk { get; } = site?.IsTrunk() == true;

    public SampleTrack Acceleration { get; } = new(site?.IsTrunk() == true ? TrunkTicks : LimbTicks);

    /// <summary>In hundreds of degrees a second; null until a frame has a gyroscope's channels.</summary>
    public SampleTrack? Rotation { get; private set; }

    public Orientation Orientation { get; set; } = Orientation.Of(mounting);

    /// <summary>The node has shown no sign of a body for a long time.</summary>
    public bool IsLifeless { get; set; }

    /// <summary>The direction that the present tick reads, in the body frame.</summary>
    public Vector3 Gravity => Orientation.ToBody(Acceleration.TickMean).Unit();

    public SampleTrack EnsureRotation() => Rotation ??= new SampleTrack(2);

    public void Save(BinaryWriter writer)
    {
        Acceleration.Save(writer);
        writer.Write(Rotation is not null);
        Rotation?.Save(writer);
        writer.Write(IsLifeless);
        writer.Write(mounting.Up is null && Orientation.HasUp);
        if (mounting.Up is null && Orientation.HasUp)
        {
            writer.WriteValues([Orientation.Forward, Orientation.Left, Orientation.Up]);
        }
    }

    public void Restore(BinaryReader reader)
    {
        Acceleration.Restore(reader);
        (reader.ReadBoolean() ? EnsureRotation() : null)?.Restore(reader);
        IsLifeless = reader.ReadBoolean();
        if (reader.ReadBoolean())
        {
            Orientation = new Orientation(reader.ReadVector(), reader.ReadVector(), reader.ReadVector(), true, false);
        }
    }
}
