using Microsoft.Extensions.Logging;

namespace BsnCloud.Night.Tests.Service;

/// <summary>Keeps the service's warnings and errors, each text once, for the report of a failure.</summary>
internal sealed class ServiceLog(TimeProvider clock) : ILoggerProvider, ILogger
{
    private readonly OrderedDictionary<string, ReceivedTime> lines = [];

    public void Note(string text)
    {
        lock (lines)
        {
            lines.TryAdd(text, clock.ReceivedNow());
        }
    }

    public List<string> Take()
    {
        lock (lines)
        {
            var taken = lines.Select(line => $"{line.Value.Text()} {line.Key}").ToList();
            lines.Clear();
            return taken;
        }
    }

    public ILogger CreateLogger(string categoryName) => this;

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Warning;

    public void Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
        Note($"{formatter(state, exception)} {exception}");

    public void Dispose()
    {
    }
}
