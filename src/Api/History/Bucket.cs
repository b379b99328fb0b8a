using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;

namespace BsnCloud.Api.History;

/// <summary>The sums of one step of time.</summary>
internal sealed class Bucket(MeasuredTime start, MeasuredTime end)
{
    private readonly Dictionary<string, long> postureMs = [];
    private readonly Dictionary<string, int> alerts = [];
    private long activityMs;
    private int steps;

    public MeasuredTime End => end;

    public void AddPosture(string posture, long ms) => postureMs[posture] = postureMs.GetValueOrDefault(posture) + ms;

    public void AddBout(string bout, long ms)
    {
        if (bout == Bout.Activity)
        {
            activityMs += ms;
        }
    }

    public void AddSteps(int count) => steps += count;

    public void AddAlert(string kind) => alerts[kind] = alerts.GetValueOrDefault(kind) + 1;

    public BucketView ToView()
    {
        var noDataMs = end.MsSince(start) - postureMs.Values.Sum();
        return new BucketView(
            Start: start.ToDateTimeOffset(),
            End: end.ToDateTimeOffset(),
            PostureSeconds: postureMs.ToDictionary(posture => posture.Key, posture => posture.Value / 1000.0),
            NoDataSeconds: noDataMs / 1000.0,
            ActivitySeconds: activityMs / 1000.0,
            Steps: steps,
            Alerts: alerts);
    }
}
