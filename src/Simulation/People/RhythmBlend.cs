namespace BsnCloud.Simulation.People;

/// <summary>How much of the old rhythm is left, and how much of the new one has begun, each from 0 to 1.</summary>
internal readonly record struct RhythmBlend(float Old, float New)
{
    public static RhythmBlend OnlyNew => new(Old: 0, New: 1);
}
