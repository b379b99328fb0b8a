using System.Numerics;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Wearing;

/// <summary>Adds up the ticks of walking in which a node reads one direction. Pauses wear it away slowly.</summary>
internal sealed class TurnEvidence
{
    private const float LostPerPausedTick = 0.25f;

    private static readonly float SameDirection = Directions.Cos(25);

    private Vector3 direction;

    public float Ticks { get; private set; }

    public Vector3 Up => direction.Unit();

    public void Add(Vector3 up)
    {
        if (Vector3.Dot(up, Up) < SameDirection)
        {
            Clear();
        }

        Ticks++;
        direction = Vector3.Lerp(direction, up, 1 / Ticks);
    }

    public void Pause() => Ticks = Math.Max(0, Ticks - LostPerPausedTick);

    public void Clear() => Ticks = 0;

    public void Save(BinaryWriter writer)
    {
        writer.WriteVector(direction);
        writer.Write(Ticks);
    }

    public void Restore(BinaryReader reader)
    {
        direction = reader.ReadVector();
        Ticks = reader.ReadSingle();
    }
}
