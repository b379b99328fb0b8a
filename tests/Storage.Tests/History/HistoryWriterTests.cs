using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;
using BsnCloud.Storage.History;
using Microsoft.EntityFrameworkCore;

namespace BsnCloud.Storage.Tests.History;

public sealed class SqliteHistoryWriterTests() : HistoryWriterTests(Store.Sqlite);

public sealed class TimescaleHistoryWriterTests() : HistoryWriterTests(Store.Timescale);

public abstract class HistoryWriterTests(Store store) : IAsyncLifetime
{
    private readonly string folder = Directory.CreateTempSubdirectory("bsn-history").FullName;
    private readonly HeldClock clock = new(new DateTimeOffset(2026, 3, 1, 8, 20, 30, TimeSpan.Zero));
    private string? connection;

    public async ValueTask InitializeAsync()
    {
        if (store == Store.Timescale)
        {
            connection = await Servers.NewDatabaseAsync();
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (connection is not null)
        {
            await Servers.DropDatabaseAsync(connection);
        }

        Directory.Delete(folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    [Fact]
    public async Task Replacing_spans_at_random_leaves_the_last_word_for_every_minute()
    {
        await using var database = await Database.OpenAsync(folder, connection, clock);
        var random = new Random(7);
        var painted = new string?[300];
        for (var round = 0; round < 40; round++)
        {
            var from = random.Next(painted.Length - 1);
            var to = random.Next(from + 1, Math.Min(painted.Length, from + 90));
            var batch = new HistoryBatch();
            batch.Replace(1, Track.Posture, new LabelledSpan(At(from), At(to), $"round{round}", 1));
            await new HistoryWriter(database).WriteAsync(batch, default);
            Array.Fill(painted, $"round{round}", from, to - from);
        }

        await using var db = database.Open();
        var spans = await db.Spans.ToListAsync();
        Assert.Equal(painted, painted.Select((_, minute) => LabelAt(At(minute), spans)));
    }

    private static string? LabelAt(MeasuredTime time, List<SpanRow> spans) =>
        spans.SingleOrDefault(span => span.StartMs <= time.UnixMs && time.UnixMs < span.EndMs)?.Label;

    private MeasuredTime At(int minute) => clock.ReceivedNow().AsMeasured() + TimeSpan.FromMinutes(minute);
}
