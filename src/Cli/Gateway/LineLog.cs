using Microsoft.Extensions.Logging;

namespace BsnCloud.Cli.Gateway;

/// <summary>One line an event on standard error, which leaves standard output to the decoders' JSON.</summary>
internal sealed class LineLog(TextWriter error, TimeProvider clock) : ILogger
{
    private readonly TextWriter lines = TextWriter.Synchronized(error);

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Information;

    public void Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
    {
        var level = logLevel switch
        {
            >= LogLevel.Error => "ERR",
            LogLevel.Warning => "WRN",
            _ => "INF",
        };
        lines.WriteLine(FormattableString.Invariant($"[{clock.GetLocalNow():HH:mm:ss} {level}] {formatter(state, exception)}"));
    }
}
