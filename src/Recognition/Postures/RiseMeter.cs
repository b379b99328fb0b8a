using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Postures;

/// <summary>
/// About the trunk's upward speed in m/s, as a movement enters or leaves the last four seconds: tells standing up from sitting
/// down. It weighs each tick's magnitude on a ramp that sums to zero, so gravity cancels.
/// </summary>
internal sealed class RiseMeter
{
    public const int Ticks = 8;

    /// <summary>Vibration would add to a magnitude, so samples are averaged over a tenth of a second first.</summary>
    private const int SmoothedSamples = 5;
    private const float TickSeconds = BodySignal.TickMs / 1000f;
    private const float MiddleTick = (Ticks - 1) / 2f;

    private readonly float[] magnitudes = new float[Ticks];

    /// <summary>Takes in the present tick, and returns the speed.</summary>
    public float Measure(SampleTrack track)
    {
        var magnitude = SmoothedMagnitude(track);
        magnitudes.AsSpan(1).CopyTo(magnitudes);
        var hasHistory = track.Age > 1 && magnitudes[0] != 0;
        if (hasHistory)
        {
            magnitudes[^1] = magnitude;
        }
        else
        {
            Array.Fill(magnitudes, magnitude);
        }

        var ramped = 0f;
        for (var tick = 0; tick < Ticks; tick++)
        {
            ramped += (tick - MiddleTick) * magnitudes[tick];
        }

        return ramped * SampleTrack.MetresPerSecondSquaredPerG * TickSeconds / (Ticks / 2f);
    }

    public void Save(BinaryWriter writer) => writer.WriteValues<float>(magnitudes);

    public void Restore(BinaryReader reader) => reader.ReadValues<float>(magnitudes);

    private static float SmoothedMagnitude(SampleTrack track)
    {
        var magnitude = 0f;
        for (var i = 0; i < SampleTrack.PerTick; i += SmoothedSamples)
        {
            var smoothed = SampleTrack.MeanOf(track.Tick.Slice(i, SmoothedSamples));
            magnitude += smoothed.Length() * SmoothedSamples / SampleTrack.PerTick;
        }

        return magnitude;
    }
}
