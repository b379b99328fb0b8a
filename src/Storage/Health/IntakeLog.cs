using BsnCloud.Domain.Time;
using BsnCloud.Storage.Sql;

namespace BsnCloud.Storage.Health;

/// <summary>What became of live frames. The numbers are stored.</summary>
public enum IntakeOutcome
{
    Committed = 0,
    Failed = 1,
    NoSpace = 2,
    Overloaded = 3,
}

/// <summary>When each outcome last came about. One that never did has the default time.</summary>
public sealed record IntakeTimes(ReceivedTime Committed, ReceivedTime Failed, ReceivedTime NoSpace, ReceivedTime Overloaded);

/// <summary>
/// Ingest notes here whether it takes live frames, so that any process can tell. A note counts in its own process at once, because a
/// store that takes no frames may take no notes either.
/// </summary>
public sealed class IntakeLog(Database database)
{
    private static readonly int Outcomes = Enum.GetValues<IntakeOutcome>().Length;

    private readonly long[] notedMs = new long[Outcomes];
    private readonly long[] sharedMs = new long[Outcomes];

    /// <summary>By this process.</summary>
    public ReceivedTime CommittedAt => new(Volatile.Read(ref notedMs[(int)IntakeOutcome.Committed]));

    /// <summary>A SQLite store belongs to one process.</summary>
    private bool IsShared => database.IsPostgres;

    public void Note(IntakeOutcome outcome) => Volatile.Write(ref notedMs[(int)outcome], database.Clock.ReceivedNow().UnixMs);

    /// <summary>Stores the notes that are new, for the other processes. One caller at a time.</summary>
    public async Task ShareAsync(CancellationToken cancellation)
    {
        const string sql = """
            insert into intake_outcomes (outcome, at_ms) select * from {rows} where true
            on conflict (outcome) do update set at_ms = excluded.at_ms
            """;
        var fresh = OwnRows().Where(row => row.AtMs != sharedMs[row.Outcome]).ToList();
        if (!IsShared || fresh.Count == 0)
        {
            return;
        }

        var rows = Rows.Of(fresh).With("outcome", row => row.Outcome).With("at_ms", row => row.AtMs);
        await database.WriteAsync(session => session.ExecuteAsync(sql, rows), cancellation);
        foreach (var row in fresh)
        {
            sharedMs[row.Outcome] = row.AtMs;
        }
    }

    public async Task<IntakeTimes> ReadAsync(CancellationToken cancellation)
    {
        const string sql = "select outcome, at_ms from intake_outcomes";
        var rows = OwnRows().ToList();
        if (IsShared)
        {
            rows.AddRange(await database.ReadAsync(session => session.QueryAsync(sql, ReadRow), cancellation));
        }

        // The nearest and not the greatest, which after the clock is set back would be an old one.
        var nowMs = database.Clock.ReceivedNow().UnixMs;
        ReceivedTime Last(IntakeOutcome outcome) =>
            new(rows.Where(row => row.Outcome == (int)outcome).Select(row => row.AtMs).MinBy(atMs => Math.Abs(nowMs - atMs)));

        return new IntakeTimes(
            Last(IntakeOutcome.Committed), Last(IntakeOutcome.Failed), Last(IntakeOutcome.NoSpace), Last(IntakeOutcome.Overloaded));
    }

    private static IntakeRow ReadRow(ISqlRow row) => new(row.Int32(0), row.Int64(1));

    private IEnumerable<IntakeRow> OwnRows() =>
        Enumerable.Range(0, Outcomes).Select(outcome => new IntakeRow(outcome, Volatile.Read(ref notedMs[outcome])));
}
