using System.Numerics;
using BsnCloud.Domain.Body;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;
using BsnCloud.Recognition.Checks;

namespace BsnCloud.Recognition.Signals;

/// <summary>One node's recent signal, in its own axes, and what is known of how it is worn.</summary>
internal sealed class NodeTrack(string id, Site? site, Mounting mounting, int index)
{
    // How much is kept: a fall's window on the trunk, a posture network's on a limb, and the segmenter's of a gyroscope.
    private const int TrunkTicks = 12;
    private const int LimbTicks = 8;
    private const int RotationTicks = 2;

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

    /// <summary>Whether up was found from the signal, because the mounting does not give it.</summary>
    public bool HasLearntUp => mounting.Up is null && Orientation.HasUp;

    public NodeFaults Faults { get; } = new();

    public NodeCheck Check => field ??= new NodeCheck(id, IsTrunk, Acceleration, Faults);

    /// <summary>The node has shown no sign of a body for a long time.</summary>
    public bool IsLifeless { get; set; }

    /// <summary>Whether the present tick holds its samples, and it seems to be on a body.</summary>
    public bool IsWorn => Acceleration.IsPresent && !IsLifeless;

    /// <summary>The direction that the present tick reads, in the body frame.</summary>
    public Vector3 Gravity => Orientation.ToBody(Acceleration.TickMean).Unit();

    /// <summary>Whether this node should speak for the trunk in place of the one chosen so far. Nothing replaces a waist node.</summary>
    public bool IsBetterTrunkThan(NodeTrack? chosen) => IsTrunk && chosen?.Site != Domain.Body.Site.Waist;

    /// <summary>Takes in the part of a frame's channels that lies in the coming tick.</summary>
    /// <param name="offsetMs">The frame's start minus the tick's.</param>
    public void Add(NodeSignal sent, long offsetMs, double rateHz)
    {
        if (sent.Acceleration is { } acceleration)
        {
            Acceleration.Add(acceleration, offsetMs, rateHz, zeroIsMissing: true);
            if (offsetMs >= 0)
            {
                Check.Add(acceleration, offsetMs, rateHz);
            }
        }

        if (sent.Rotation is { } rotation)
        {
            Rotation ??= new SampleTrack(RotationTicks);
            Rotation.Add(rotation, offsetMs, rateHz, zeroIsMissing: false);
        }
    }

    public void CloseTick(MeasuredTime start)
    {
        Check.Judge(start);
        Acceleration.CloseTick();
        Rotation?.CloseTick();
    }

    public void Save(BinaryWriter writer)
    {
        Acceleration.Save(writer);
        writer.Write(Rotation is not null);
        Rotation?.Save(writer);
        writer.Write(IsLifeless);
        writer.Write(HasLearntUp);
        if (HasLearntUp)
        {
            writer.WriteVector(Orientation.Forward);
            writer.WriteVector(Orientation.Left);
            writer.WriteVector(Orientation.Up);
        }

        Faults.Save(writer);
        Check.Save(writer);
    }

    public void Restore(BinaryReader reader, byte version)
    {
        Acceleration.Restore(reader);
        var hasRotation = reader.ReadBoolean();
        if (hasRotation)
        {
            Rotation = new SampleTrack(RotationTicks);
            Rotation.Restore(reader);
        }

        IsLifeless = reader.ReadBoolean();
        var hasLearntUp = reader.ReadBoolean();
        if (hasLearntUp)
        {
            Orientation = new Orientation(reader.ReadVector(), reader.ReadVector(), reader.ReadVector(), KnownAxes.Up);
        }

        if (version >= 2)
        {
            Faults.Restore(reader);
            Check.Restore(reader);
        }
    }
}
