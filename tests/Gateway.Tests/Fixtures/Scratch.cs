using System.Collections.Concurrent;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Gateway.Tests.Fixtures;

/// <summary>A test's own folder and log.</summary>
public abstract class Scratch : IDisposable, ILogger
{
    protected const long Noon = 1_797_854_400_000;

    protected string Folder { get; } = Directory.CreateTempSubdirectory("bsn-test-").FullName;

    protected ConcurrentQueue<string> Logged { get; } = new();

    protected static CancellationToken Soon => new CancellationTokenSource(TimeSpan.FromSeconds(60)).Token;

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => true;

    public void Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
        Logged.Enqueue($"{logLevel}: {formatter(state, exception)}");

    protected static MeasuredTime AfterNoon(long ms) => new(Noon + ms);

    protected static Frame Second(long number, string subject = "a") =>
        new Simulation.People.SimulatedPerson(subject, 1, ["waist"]).Next(AfterNoon(number * 1000));

    protected static IEnumerable<int> Numbers(IEnumerable<Frame> frames) =>
        frames.Select(frame => (int)((frame.Start.UnixMs - Noon) / 1000));

    /// <param name="meanwhile">Called between looks, to move a fake clock or to send again.</param>
    protected static async Task UntilAsync(Func<bool> condition, Action? meanwhile = null)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromMilliseconds(10));
        var patience = Soon;
        while (!condition())
        {
            meanwhile?.Invoke();
            await timer.WaitForNextTickAsync(patience);
        }
    }

    protected string Write(string name, string text)
    {
        File.WriteAllText(Path.Combine(Folder, name), text);
        return Path.Combine(Folder, name);
    }
}
