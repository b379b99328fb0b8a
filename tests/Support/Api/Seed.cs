using BsnCloud.Domain.Access;
using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Care;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Journal;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Subjects;
using BsnCloud.Domain.Time;
using BsnCloud.Messaging;
using BsnCloud.Storage.Access;
using BsnCloud.Storage.Alerts;
using BsnCloud.Storage.History;
using BsnCloud.Storage.Journal;
using BsnCloud.Storage.Workers;
using Microsoft.EntityFrameworkCore;

namespace BsnCloud.Tests.Support.Api;

/// <summary>Sets the scene: through the API where it can, and otherwise as ingest and the workers would.</summary>
public static class Seed
{
    public const string Home = "Home";
    public const string Password = "a long test password";
    public const long Second = 1000;
    public const long Minute = 60 * Second;
    public const long Hour = 60 * Minute;
    public const long Day = 24 * Hour;

    public static long Ms(string time) =>
        DateTimeOffset.Parse(time, System.Globalization.CultureInfo.InvariantCulture).ToUnixTimeMilliseconds();

    public static async Task<Visitor> KeyAsync(this ApiHost host, string role, string organization = Home)
    {
        await using var db = host.Database.Open();
        var (key, secret) = ApiKey.Issue((await db.EnsureOrganizationAsync(organization, default)).Id, role, role, host.Now);
        db.Keys.Add(key);
        await db.SaveChangesAsync();
        return new Visitor(host.Address, secret);
    }

    public static async Task<string> WardAsync(this ApiHost host, string name) =>
        (await host.Admin.CreateAsync("wards", new { name })).Text("id");

    /// <summary>Creates the account <c>NAME@example.org</c> and signs in.</summary>
    public static async Task<(Visitor Browser, string Id)> PersonAsync(this ApiHost host, string name, string role, params string[] wards)
    {
        var user = await host.Admin.CreateAsync("users", new { name, email = $"{name}@example.org", role, password = Password, wards });
        var browser = new Visitor(host.Address);
        (await browser.SignInAsync(user.Text("email"))).Expect(200);
        return (browser, user.Text("id"));
    }

    public static async Task<Subject> SubjectAsync(
        this ApiHost host, string id, string? ward = null, string timeZone = "UTC", string name = "Ada Test")
    {
        await host.Admin.CreateAsync("subjects", new { id, name, timeZone, ward });
        await using var db = host.Database.Open();
        return await db.Subjects.OrderBy(subject => subject.Key).LastAsync(subject => subject.Id == id);
    }

    /// <summary>Spans that follow one another. A null label leaves a gap.</summary>
    public static Task SpansAsync(this ApiHost host, Subject subject, Track track, long startMs, params (string? Label, long Ms)[] spans)
    {
        var batch = new HistoryBatch();
        foreach (var (label, ms) in spans)
        {
            if (label is not null)
            {
                batch.Replace(subject.Key, track, new LabelledSpan(new MeasuredTime(startMs), new MeasuredTime(startMs + ms), label, 0.9f));
            }

            startMs += ms;
        }

        return host.Get<HistoryWriter>().WriteAsync(batch, default);
    }

    public static Task PosturesAsync(this ApiHost host, Subject subject, long startMs, params (string? Label, long Ms)[] spans) =>
        host.SpansAsync(subject, Track.Posture, startMs, spans);

    public static Task StepsAsync(this ApiHost host, Subject subject, long minuteMs, int steps)
    {
        var batch = new HistoryBatch();
        batch.CountSteps(subject.Key, new MeasuredTime(minuteMs), steps);
        return host.Get<HistoryWriter>().WriteAsync(batch, default);
    }

    /// <param name="milliG">The sample at each index.</param>
    public static Frame FrameOf(string node, long startMs, int count, Func<int, (int X, int Y, int Z)> milliG, double rateHz = 50)
    {
        short[] Axis(Func<(int X, int Y, int Z), int> axis) => [.. Enumerable.Range(0, count).Select(i => (short)axis(milliG(i)))];
        return new Frame(
            "any", new MeasuredTime(startMs), rateHz,
                [new NodeSignal(node) { Acceleration = new(Axis(s => s.X), Axis(s => s.Y), Axis(s => s.Z)) }], []);
    }

    public static Task FramesAsync(this ApiHost host, Subject subject, params Frame[] frames) =>
        host.Get<JournalWriter>().AppendAsync(
            [.. frames.SelectMany(frame => JournalFrame.Cut(subject.Key, Guid.Empty, frame))], new ReceivedTime(host.NowMs), default);

    /// <param name="announce">False loses the message on the bus.</param>
    public static async Task<Alert> FallAsync(this ApiHost host, Subject subject, long? atMs = null, bool announce = true)
    {
        var at = atMs ?? host.NowMs - Second;
        var alert =
            Alert.ForFall(subject.OrganizationId, subject.Key,
                new Fall(new MeasuredTime(at), new MeasuredTime(at + Second), 4.2, "forward", Posture.Walking, 0.99), host.Now);
        return await host.RaiseAsync(alert, announce);
    }

    public static async Task<Alert> RaiseAsync(this ApiHost host, Alert alert, bool announce = true)
    {
        Assert.True(await host.Get<AlertStore>().RaiseAsync(alert, default));
        if (announce)
        {
            host.Get<LiveFeed>().Publish(new AlertsChanged([alert.Id]));
        }

        return alert;
    }

    public static SubjectStatus StatusOf(Subject subject, long measuredAtMs, string posture, params NodeStatus[] nodes) =>
        new(subject.Key, new MeasuredTime(measuredAtMs), posture, new MeasuredTime(measuredAtMs - Minute), 0.9f, Guid.Empty, nodes, [],
            new CareFacts());

    /// <summary>Stores a status and a checkpoint.</summary>
    public static async Task StoreAsync(this ApiHost host, SubjectStatus status)
    {
        var roster = host.Get<WorkerRoster>();
        var partition = Partitions.Of(status.SubjectKey);
        await roster.JoinAsync(alone: true, default);
        var batch = new PartitionBatch { Statuses = { status }, Checkpoints = { new Checkpoint(partition, status.SubjectKey, [1]) } };
        await host.Get<PartitionStore>().WriteAsync((await roster.LeasesAsync(default))[partition], batch, default);
    }
}
