namespace BsnCloud.Simulation.Load;

/// <param name="Seconds">How long to measure.</param>
/// <param name="PerGateway">Subjects on each connection.</param>
/// <param name="Backlog">Whether one gateway also uploads old frames.</param>
/// <param name="Database">A PostgreSQL server; null for SQLite.</param>
/// <param name="Bus">RabbitMQ; null for the bus within the process.</param>
public sealed record BenchOptions(
    int Subjects, int Seconds, int WarmUpSeconds, int PerGateway, bool Mqtt, bool Json, bool Backlog, string? Database, string? Bus)
{
    internal int GatewayCount => ((Subjects - 1) / PerGateway) + 1;

    internal TimeSpan Duration => TimeSpan.FromSeconds(Seconds);

    internal TimeSpan WarmUp => TimeSpan.FromSeconds(WarmUpSeconds);
}
