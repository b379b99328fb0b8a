using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Journal;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;
using BsnCloud.Inference.Workers;
using BsnCloud.Storage.Subjects;
using BsnCloud.Storage.Workers;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Inference.Tests.Workers;

public class PartitionDecodersTests
{
    [Theory]
    [InlineData(new byte[] { 9, 1, 2 }, "has format version 9; this release reads version 1")]
    [InlineData(new byte[] { 1, 1, 2 }, "end of the stream")]
    public async Task A_checkpoint_that_cannot_be_read_gets_its_own_message_and_falls_are_still_found(byte[] state, string cause)
    {
        await using var service = await TestService.StartAsync();
        await service.Admin.AddSubjectAsync("a");
        var subject = await service.Services.GetRequiredService<SubjectDirectory>().FindAsync(1, default);
        var log = new Lines();
        var decoders = ActivatorUtilities.CreateInstance<PartitionDecoders>(service.Services, log);

        await decoders.LoadAsync([new Checkpoint(1, subject!.Key, state)], [], default);
        var frames = new Scene("a").Do(Posture.Walking, 10).Fall().EndingAt(service.NowMs);
        var pieces = frames.SelectMany(frame => JournalFrame.Cut(subject.Key, Guid.Empty, frame));
        await decoders.DecodeAsync(new Arrival(1, 1, new ReceivedTime(service.NowMs), [.. pieces]), default);

        await Eventually.TrueAsync(async () =>
        {
            await decoders.EndWaitsAsync(TimeProvider.System.ReceivedNow(), TimeProvider.System.ElapsedNow(), default);
            return (await service.Admin.AlertsAsync("a", AlertKind.Fall)).Count == 1;
        });
        var line = Assert.Single(log.All);
        Assert.StartsWith("The checkpoint of subject 1 cannot be read", line);
        Assert.Contains(cause, line);
    }

    private sealed class Lines : ILogger<PartitionDecoders>
    {
        public List<string> All { get; } = [];

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<TState>(
            LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
            All.Add(formatter(state, exception));
    }
}
