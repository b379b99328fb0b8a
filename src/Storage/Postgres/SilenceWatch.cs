using System.Collections.Concurrent;
using System.Globalization;
using BsnCloud.Domain.Time;
using BsnCloud.Storage.Sql;
using Npgsql;

namespace BsnCloud.Storage.Postgres;

/// <summary>
/// Ends connections that have died without a reset. No time limit can tell those from slow work, so the server is asked over
/// a new connection: when we wait for a session that waits for us, or is gone, what lies between is dead.
/// </summary>
internal sealed class SilenceWatch(NpgsqlConnectionStringBuilder address, TimeProvider clock)
{
    private const int AnswerWithinSeconds = 3;

    /// <summary>A server keeps 63 bytes of an application's name, and the session's own mark must be among them.</summary>
    private const int LongestNamePrefix = 20;

    private const string Sessions = """
        from {rows} join pg_stat_activity a on r.mark in (a.pid::text, a.application_name)
        where a.datname = current_database() and a.usename = session_user and a.pid <> pg_backend_pid()
        """;

    private const string Working = $"select r.mark {Sessions} and a.wait_event_type is distinct from 'Client'";

    // Only one in a transaction holds locks. Behind a pooler, one that is not may pass to another client at any moment.
    private const string Terminate = $"select pg_terminate_backend(a.pid) {Sessions} and a.xact_start is not null";

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1.5);
    private static readonly TimeSpan LookEvery = TimeSpan.FromMilliseconds(250);

    /// <summary>Time for an answer that the server has just sent to arrive.</summary>
    private static readonly TimeSpan AskAgainAfter = TimeSpan.FromMilliseconds(250);

    /// <summary>Each inquiry costs the server a new session.</summary>
    private static readonly TimeSpan RestWhileSlow = TimeSpan.FromMilliseconds(750);

    /// <summary>For each connection, what the server knows its session by: its process id or its application name.</summary>
    private readonly ConcurrentDictionary<WatchedStream, string> marks = new();

    /// <summary>A source of connections that are all watched.</summary>
    /// <param name="isBehindPooler">Whether process ids are a pooler's inventions, so that each connection needs a name.</param>
    public NpgsqlDataSource CreateSource(NpgsqlConnectionStringBuilder settings, bool isBehindPooler)
    {
        void Add(NpgsqlConnection connection)
        {
            using var naming = Watch(connection, isBehindPooler);
            naming?.ExecuteNonQuery();
        }

        async Task AddAsync(NpgsqlConnection connection)
        {
            await using var naming = Watch(connection, isBehindPooler);
            if (naming is not null)
            {
                await naming.ExecuteNonQueryAsync();
            }
        }

        return new NpgsqlDataSourceBuilder(settings.ConnectionString).UsePhysicalConnectionInitializer(Add, AddAsync).Build();
    }

    public async Task RunAsync(NpgsqlDataSource pool, CancellationToken stopping)
    {
        while (true)
        {
            await Task.Delay(LookEvery, clock, stopping);
            var stalls = FindStalls();
            if (stalls.Count > 0 && !await TryEndDeadAsync(stalls, pool, stopping))
            {
                await Task.Delay(RestWhileSlow, clock, stopping);
            }
        }
    }

    private static Rows<Stall> MarksOf(List<Stall> stalls) => Rows.Of(stalls).With("mark", stall => stall.Mark);

    private static async Task KeepUnexplainedAsync(SqlSession session, List<Stall> stalls)
    {
        var working = await session.QueryAsync(Working, row => row.Text(0), MarksOf(stalls));
        stalls.RemoveAll(stall => working.Contains(stall.Mark) || stall.Stream.StalledSince(Patience) != stall.Since);
    }

    /// <returns>The command that names the connection, where it needs a name. PgBouncer passes that on with each transaction.</returns>
    private NpgsqlCommand? Watch(NpgsqlConnection connection, bool isBehindPooler)
    {
        var stream = NpgsqlInternals.Watch(connection, clock);
        if (!isBehindPooler)
        {
            marks[stream] = connection.ProcessID.ToString(CultureInfo.InvariantCulture);
            return null;
        }

        var prefix = string.Concat((address.ApplicationName ?? "").Where(letter => letter is >= ' ' and <= '~').Take(LongestNamePrefix));
        var name = $"{prefix} {Guid.NewGuid():N}";
        marks[stream] = name;
        var naming = new NpgsqlCommand("select set_config('application_name', @name, false)", connection);
        naming.Parameters.AddWithValue("name", name);
        return naming;
    }

    private List<Stall> FindStalls()
    {
        var stalls = new List<Stall>();
        foreach (var (stream, mark) in marks)
        {
            if (stream.IsClosed)
            {
                marks.TryRemove(stream, out _);
            }
            else if (stream.StalledSince(Patience) is { } since)
            {
                stalls.Add(new Stall(stream, mark, since));
            }
        }

        return stalls;
    }

    /// <summary>A pooler serves its clients in turn, so when this inquiry is answered, none of the stalled is still queuing.</summary>
    /// <returns>Whether any was dead.</returns>
    private async Task<bool> TryEndDeadAsync(List<Stall> stalls, NpgsqlDataSource pool, CancellationToken stopping)
    {
        var settings = address.Unpooled();
        settings.Timeout = AnswerWithinSeconds;
        settings.CommandTimeout = AnswerWithinSeconds;
        settings.CancellationTimeout = -1;
        try
        {
            await using var connection = new NpgsqlConnection(settings.ConnectionString);
            await connection.OpenAsync(stopping);
            var session = new PostgresSession(connection, stopping);
            await KeepUnexplainedAsync(session, stalls);
            if (stalls.Count > 0)
            {
                await Task.Delay(AskAgainAfter, clock, stopping);
                await KeepUnexplainedAsync(session, stalls);
            }

            if (stalls.Count == 0)
            {
                return false;
            }

            // The idle connections have likely died too. They go first, so that whoever tries again gets a new one.
            pool.Clear();
            stalls.ForEach(stall => stall.Stream.Cut());
            await session.ExecuteAsync(Terminate, MarksOf(stalls));
            return true;
        }
        catch (Exception) when (!stopping.IsCancellationRequested)
        {
            // A server that takes no new connection proves nothing about the old ones, and could not replace them.
            return false;
        }
    }

    private sealed record Stall(WatchedStream Stream, string Mark, ElapsedTime Since);
}
