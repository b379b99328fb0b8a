using System.ComponentModel;
using BsnCloud.Api.Access;
using BsnCloud.Api.Http;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;
using BsnCloud.Storage;
using BsnCloud.Storage.Alerts;
using BsnCloud.Storage.Journal;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.EntityFrameworkCore;

namespace BsnCloud.Api.Signals;

internal static class SignalRoutes
{
    private const int FewestPoints = 10;
    private const int UsualPoints = 4000;
    private const int MostPoints = 20_000;
    private const string PointsText = "About how many samples a node to keep at most: 10 to 20000, by default 4000. Peaks are kept.";

    public static void MapSignals(this RouteGroupBuilder api)
    {
        var signals = api.MapGroup("").WithTags("Signal").RequireAuthorization(Policies.Read);
        signals.MapGet("/subjects/{id}/samples", SamplesAsync).Produces<string>(contentType: Csv.MediaType)
            .Named("GetSamples", "The stored samples as a recording: CSV with 'time' in Unix seconds");
        signals.MapGet("/subjects/{id}/signal", SubjectSignalAsync)
            .Named("GetSignal", "Up to 10 minutes of signal for a plot; by default the last 30 s");
        signals.MapGet("/alerts/{id:guid}/signal", AlertSignalAsync)
            .Named("GetAlertSignal", "The signal from 15 s before an alert's event to 15 s after");
    }

    private static async Task<IResult> SamplesAsync(
        string id, Caller caller, FrameJournal journal, [AsParameters] RangeQuery query, CancellationToken cancellation)
    {
        var subject = await caller.FindSubjectAsync(id, cancellation);
        var range = query.Open().Measured;
        return Csv.Download($"{id}-samples.csv", csv => SampleTable.WriteAsync(csv, ReadFrames, range), cancellation);

        IAsyncEnumerable<Frame> ReadFrames() => journal.ReadAsync(subject.Key, range.From, range.To, cancellation);
    }

    private static async Task<SignalView> SubjectSignalAsync(
        string id,
        Caller caller,
        FrameJournal journal,
        TimeProvider time,
        [AsParameters] RangeQuery query,
        [Description(PointsText)] int? points,
        CancellationToken cancellation)
    {
        var subject = await caller.FindSubjectAsync(id, cancellation);
        var range = query.Bounded(time.GetUtcNow(), usual: TimeSpan.FromSeconds(30), longest: TimeSpan.FromMinutes(10)).Measured;
        var frames = journal.ReadAsync(subject.Key, range.From, range.To, cancellation);
        return await SignalView.OfAsync(subject, frames, range, PointsOf(points));
    }

    private static async Task<SignalView> AlertSignalAsync(
        Guid id, Caller caller, BsnDb db, FrameJournal journal, [Description(PointsText)] int? points, CancellationToken cancellation)
    {
        var alert = await caller.FindAlertAsync(id, cancellation);
        var at = MeasuredTime.From(alert.At);
        var range = new MeasuredRange(at - AlertSignal.Before, at + AlertSignal.After);
        var subject = await caller.Subjects.AsNoTracking().FirstOrDefaultAsync(subject => subject.Key == alert.SubjectKey, cancellation);
        if (subject is null)
        {
            return SignalView.Of(range, []);
        }

        var kept = await db.Set<AlertSignal>().AsNoTracking().FirstOrDefaultAsync(signal => signal.AlertId == id, cancellation);
        var frames = kept?.ReadFrames() ?? journal.ReadAsync(subject.Key, range.From, range.To, cancellation);
        return await SignalView.OfAsync(subject, frames, range, PointsOf(points));
    }

    private static int PointsOf(int? points) => (int)Field.Between(points ?? UsualPoints, "points", FewestPoints, MostPoints);
}
