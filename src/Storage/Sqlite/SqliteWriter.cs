using System.Collections.Concurrent;
using BsnCloud.Storage.Sql;

namespace BsnCloud.Storage.Sqlite;

/// <summary>Runs bulk writes on a thread of their own, so that waiting for the disk never holds up the thread pool.</summary>
internal sealed class SqliteWriter : IAsyncDisposable
{
    private readonly BlockingCollection<Action<Lazy<SqliteSession>>> jobs = [];
    private readonly Task running;

    public SqliteWriter(Func<SqliteSession> connect) => running = Task.Factory.StartNew(
        () =>
        {
            var session = new Lazy<SqliteSession>(connect, LazyThreadSafetyMode.PublicationOnly);
            foreach (var job in jobs.GetConsumingEnumerable())
            {
                job(session);
            }

            if (session.IsValueCreated)
            {
                session.Value.Dispose();
            }
        },
        CancellationToken.None,
        TaskCreationOptions.LongRunning,
        TaskScheduler.Default);

    public Task<T> RunAsync<T>(Func<SqlSession, Task<T>> work)
    {
        var done = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        jobs.Add(session =>
        {
            try
            {
                done.SetResult(Transact(session.Value, work));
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

    private static T Transact<T>(SqliteSession session, Func<SqlSession, Task<T>> work)
    {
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
