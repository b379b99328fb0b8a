using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;
using BsnCloud.Simulation.People;

namespace BsnCloud.Tests.Support;

/// <summary>Scripts a simulated person, a frame a second. Simulated signal proves the plumbing, not accuracy.</summary>
public sealed class Scene(string subject, int seed = 1, params string[] nodes)
{
    private readonly List<Frame> frames = [];

    public SimulatedPerson Person { get; } = new(subject, seed, nodes.Length > 0 ? nodes : ["chest", "waist", "thigh"]);

    public Scene Do(string activity, int seconds)
    {
        Person.Activity = activity;
        return Wait(seconds);
    }

    /// <summary>Falls within the first second, and lies there for the rest.</summary>
    public Scene Fall(int seconds = 8, string direction = "forward")
    {
        Person.Fall(direction);
        return Wait(seconds);
    }

    public List<Frame> StartingAt(long startMs) =>
        frames.ConvertAll(frame => frame with { Start = new MeasuredTime(frame.Start.UnixMs + startMs) });

    public List<Frame> EndingAt(long endMs) => StartingAt((endMs / 1000 * 1000) - (frames.Count * 1000L));

    private Scene Wait(int seconds)
    {
        for (var second = 0; second < seconds; second++)
        {
            frames.Add(Person.Next(new MeasuredTime(frames.Count * 1000L)));
        }

        return this;
    }
}
