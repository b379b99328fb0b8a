using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;
using BsnCloud.Simulation.People;

namespace BsnCloud.Recognition.Tests;

/// <summary>Simulated signal, which proves the plumbing and not accuracy.</summary>
internal static class Acting
{
    public const string Fall = "fall";

    public static MeasuredTime Start => new(1_800_000_000_000);

    public static MeasuredTime Second(double second) => Start + TimeSpan.FromSeconds(second);

    public static List<Frame> Of(string nodes, params (string Activity, int Seconds)[] script) =>
        Of(new SimulatedPerson("a", 3, nodes.Split(',')), script);

    public static List<Frame> Of(SimulatedPerson person, params (string Activity, int Seconds)[] script)
    {
        var frames = new List<Frame>();
        foreach (var (activity, seconds) in script)
        {
            if (activity == Fall)
            {
                person.Fall();
            }
            else
            {
                person.Activity = activity;
            }

            for (var second = 0; second < seconds; second++)
            {
                frames.Add(person.Next(Second(frames.Count)));
            }
        }

        return frames;
    }

    public static LabelledSpan Label(string label, int fromSecond, int toSecond) => new(Second(fromSecond), Second(toSecond), label, 1);

    public static string? At(this List<LabelledSpan> spans, double second) =>
        spans.Find(span => span.Start <= Second(second) && Second(second) < span.End).Label;

    public static Frame Mapped(this Frame frame, Func<Triaxial, Triaxial> map) =>
        frame with { Nodes = [.. frame.Nodes.Select(node => node with { Acceleration = map(node.Acceleration!) })] };

    public static short[] Negated(this short[] samples) => Array.ConvertAll(samples, sample => (short)-sample);
}
