using System.Numerics;
using BsnCloud.Api.Access;
using BsnCloud.Api.Http;
using BsnCloud.Api.Signals;
using BsnCloud.Domain.Body;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;
using BsnCloud.Storage.Journal;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace BsnCloud.Api.Subjects;

/// <summary>"Stand still now": gravity over the last seconds tells which way is up for each node.</summary>
internal static class Calibration
{
    /// <summary>How much of each node's newest signal is averaged.</summary>
    private const int StillMs = 3_000;

    /// <summary>How much of that time must have samples.</summary>
    private const int LeastMs = 1_500;

    /// <summary>How far a node's newest sample may be from now, either way.</summary>
    private const int FreshMs = 10_000;

    /// <summary>The RMS distance from the mean, above which the node was not still.</summary>
    private const float MostSwayG = 0.08f;

    // A still node outside these has the wrong unit, or has had gravity taken out.
    private const float LeastGravityG = 0.75f;
    private const float MostGravityG = 1.25f;

    public static void MapCalibration(this RouteGroupBuilder subject) => subject.MapPost("/calibrate", CalibrateAsync)
        .Named("CalibrateSubject", "Set each node's mounting from the last 3 s, in which the person stood still with their arms down")
        .WithDescription("Answers 409, and changes nothing, when there is no fresh signal or a node moved.");

    private static async Task<SubjectView> CalibrateAsync(
        string id, Caller caller, FrameJournal journal, SubjectEditor editor, TimeProvider clock, CancellationToken cancellation)
    {
        var subject = await caller.FindSubjectAsync(id, cancellation);
        SubjectEditor.RequireAdmitted(subject);

        var now = clock.ReceivedNow().AsMeasured();
        var freshFrom = now.PlusMs(-FreshMs);
        var range = new MeasuredRange(freshFrom.PlusMs(-StillMs), now.PlusMs(FreshMs));
        var traces = await NodeTrace.ReadAsync(journal.ReadAsync(subject.Key, range.From, range.To, cancellation), range);
        var freshTraces = traces.Where(trace => trace.Points[^1].TimeMs >= freshFrom.UnixMs);
        var calibrated = Calibrate(new BodyLayout(subject.Mounting, subject.Nodes), freshTraces);
        if (calibrated.Count == 0)
        {
            throw ProblemException.Conflict(
                $"No node with a placement has sent samples in the last {FreshMs / 1000} s. Check the sensors.");
        }

        var untouched = subject.Nodes.ExceptBy(calibrated.Select(setup => setup.Node), setup => setup.Node);
        subject.Nodes = [.. untouched, .. calibrated];
        return await editor.SaveAsync(subject, cancellation);
    }

    private static List<NodeSetup> Calibrate(BodyLayout layout, IEnumerable<NodeTrace> traces)
    {
        var setups = new List<NodeSetup>();
        foreach (var trace in traces)
        {
            if (layout.PlacementOf(trace.Node) is { } placement)
            {
                var before = Mounting.Parse(layout.MountingOf(trace.Node));
                setups.Add(new NodeSetup(trace.Node, placement, before.CalibratedBy(GravityOf(trace))));
            }
        }

        return setups;
    }

    private static Vector3 GravityOf(NodeTrace trace)
    {
        var recent = trace.Points.FindAll(point => point.TimeMs > trace.Points[^1].TimeMs - StillMs);
        if (recent.Count * trace.PeriodMs < LeastMs)
        {
            throw ProblemException.Conflict($"The node '{trace.Node}' has sent too little. Try again in a few seconds.");
        }

        var samples = recent.ConvertAll(point => new Vector3(point.X, point.Y, point.Z) / (float)Sample.PerG);
        var mean = samples.Aggregate(Vector3.Add) / samples.Count;
        var swayG = MathF.Sqrt(samples.Average(sample => Vector3.DistanceSquared(sample, mean)));
        if (swayG > MostSwayG)
        {
            throw ProblemException.Conflict(
                $"The node '{trace.Node}' moved. Have the person stand still for {StillMs / 1000} s, then try again.");
        }

        if (mean.Length() is < LeastGravityG or > MostGravityG)
        {
            throw ProblemException.Conflict(FormattableString.Invariant(
                $"The node '{trace.Node}' reads {mean.Length():0.00} g at rest, not 1 g. Check its unit, and that gravity is included."));
        }

        return mean;
    }
}
