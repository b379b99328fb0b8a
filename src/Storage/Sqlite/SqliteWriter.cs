using System.Collections.Concurrent;
using BsnCloud.Storage.Sql;

namespace BsnCloud.Storage.Sqlite;

/// <summary>Runs bulk writes on a thread of their own, so that waiting for the disk never holds up the thread pool.</summary>
internal sealed class SqliteWriter(Func<SqliteSession> connect) : IAsyncDisposable
{
    private readonly BlockingCollection<Action> jobs = [];
    private Task running = Task.CompletedTask;

    /// <summary>Opened by the first job, so that a failure to open is that job's failure.</summary>
    private SqliteSession? session;

    public void Start() =>
        running = Task.Factory.StartNew(RunJobs, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    public Task<T> RunAsync<T>(Func<SqlSession, Task<T>> work)
    {
        var done = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        jobs.Add(() =>
        {
            try
            {
                done.SetResult(Transact(work));
            }
            catch (Exception failure)
            {
                done.SetException(failure);
            }
        });
        return done.Task;
    }

    public async ValueTask DisposeAsync()
    {
        jobs.CompleteAdding();
        await running;
    }

    private void RunJobs()
    {
        foreach (var job in jobs.GetConsumingEnumerable())
        {
            job();
        }

        session?.Dispose();
    }

    private T Transact<T>(Func<SqlSession, Task<T>> work)
    {
        session ??= connect();
        session.Execute("begin immediate");
        try
        {
            var result = work(session).GetAwaiter().GetResult();
            session.Execute("commit");
            return result;
        }
        finally
        {
            if (session.InTransaction)
            {
                session.Execute("rollback");
            }
        }
    }
}
