using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;
using BsnCloud.Evaluation;
using BsnCloud.Recognition;
using BsnCloud.Simulation.People;

namespace BsnCloud.Training.Papers;

internal sealed record Act(string Activity, int Seconds);

internal static class Acting
{
    /// <summary>Acts out a script, and labels the time as prescribed: transitions count for what follows.</summary>
    public static LabelledFrames Perform(this SimulatedPerson person, IEnumerable<Act> script)
    {
        var frames = new List<Frame>();
        var labels = new List<LabelledSpan>();
        var now = MeasuredTime.Zero;
        foreach (var act in script)
        {
            person.Activity = act.Activity;
            var start = now;
            for (var second = 0; second < act.Seconds; second++)
            {
                frames.Add(person.Next(now));
                now += TimeSpan.FromSeconds(1);
            }

            Timeline.Append(labels, new LabelledSpan(start, frames[^1].End, act.Activity, Confidence: 1));
        }

        return new LabelledFrames(frames, labels);
    }
}
