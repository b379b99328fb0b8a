using System.Collections.Concurrent;

namespace BsnCloud.Night.Tests.Service;

/// <summary>
/// One process's only thread. Whatever it awaits comes back to this queue, and runs when the night gives the process its turn.
/// </summary>
internal sealed class Turns : SynchronizationContext
{
    /// <summary>In real time. It is only reached by a step that waits for the fake clock, which would be for ever.</summary>
    private static readonly TimeSpan StuckAfter = FromSeconds(60);

    private readonly ConcurrentQueue<Action> ready = new();

    public override void Post(SendOrPostCallback d, object? state) => ready.Enqueue(() => d(state));

    /// <summary>Starts a loop, which goes on whenever the process has its turn.</summary>
    public Task Start(Func<Task> loop)
    {
        var task = Task.CompletedTask;
        ready.Enqueue(() => task = loop());
        RunReady();
        return task;
    }

    public void Finish(Func<Task> work)
    {
        var task = Start(work);
        RunUntil(() => task.IsCompleted);
        task.GetAwaiter().GetResult();
    }

    public T Get<T>(Func<Task<T>> work)
    {
        T result = default!;
        Finish(async () => result = await work());
        return result;
    }

    public void RunUntil(Func<bool> isDone)
    {
        bool RunAndAsk()
        {
            RunReady();
            return isDone();
        }

        if (!SpinWait.SpinUntil(RunAndAsk, StuckAfter))
        {
            throw new InvalidOperationException("A step of the service waits for something that the simulation never does.");
        }
    }

    public void RunReady()
    {
        var outer = Current;
        SetSynchronizationContext(this);
        try
        {
            while (ready.TryDequeue(out var next))
            {
                next();
            }
        }
        finally
        {
            SetSynchronizationContext(outer);
        }
    }
}
