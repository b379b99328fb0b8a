using System.Numerics;
using BsnCloud.Api.Access;
using BsnCloud.Api.Http;
using BsnCloud.Api.Signals;
using BsnCloud.Domain.Body;
using BsnCloud.Domain.Frames;
using BsnCloud.Storage.Journal;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace BsnCloud.Api.Subjects;

/// <summary>"Stand still now": gravity over the last seconds tells which way is up for each node.</summary>
internal static class Calibration
{
    private const int StillMs = 3_000;
    private const int LeastMs = 1_500;
    private const int FreshMs = 10_000;
    private const float MostSwayG = 0.08f;

    public static void MapCalibration(this RouteGroupBuilder subject) => subject.MapPost("/calibrate", CalibrateAsync)
        .Named("CalibrateSubject", "Set each node's mounting from the last 3 s, in which the person stood still with their arms down")
        .WithDescription("Answers 409, and changes nothing, when there is no fresh signal or a node moved.");

    private static async Task<SubjectView> CalibrateAsync(
        string id, Caller caller, FrameJournal journal, SubjectEditor editor, CancellationToken cancellation)
    {
        var subject = SubjectEditor.RequireAdmitted(await caller.FindSubjectAsync(id, cancellation));
        var nowMs = editor.Now.ToUnixTimeMilliseconds();
        var (fromMs, toMs) = (nowMs - FreshMs - StillMs, nowMs + FreshMs);
        var traces = await NodeTrace.ReadAsync(journal.ReadAsync(subject.Key, fromMs, toMs, cancellation), fromMs, toMs);
        var layout = new BodyLayout(subject.Mounting, subject.Nodes);
        var calibrated = traces
            .Where(trace => layout.PlacementOf(trace.Node) is not null && trace.Points[^1].TimeMs >= nowMs - FreshMs)
            .Select(trace => new NodeSetup(
                trace.Node, layout.PlacementOf(trace.Node)!, Mounting.Parse(layout.MountingOf(trace.Node)).CalibratedBy(GravityOf(trace))))
            .ToList();
        if (calibrated.Count == 0)
        {
            throw ProblemException.Conflict(
                $"No node with a placement has sent samples in the last {FreshMs / 1000} s. Check the sensors.");
        }

        subject.Nodes = [.. subject.Nodes.ExceptBy(calibrated.Select(setup => setup.Node), setup => setup.Node), .. calibrated];
        return await editor.SaveAsync(subject, cancellation);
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
        return MathF.Sqrt(samples.Average(sample => Vector3.DistanceSquared(sample, mean))) > MostSwayG
            ? throw ProblemException.Conflict(
                $"The node '{trace.Node}' moved. Have the person stand still for {StillMs / 1000} s, then try again.")
            : mean.Length() is < 0.75f or > 1.25f
            ? throw ProblemException.Conflict(FormattableString.Invariant(
                $"The node '{trace.Node}' reads {mean.Length():0.00} g at rest, not 1 g. Check its unit, and that gravity is included."))
            : mean;
    }
}
