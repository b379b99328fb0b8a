using BsnCloud.Storage.Background;
using BsnCloud.Storage.Subjects;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Api.Records;

internal sealed class ErasureSweep(SubjectEraser eraser, ILogger<ErasureSweep> logger) : Repeater(TimeSpan.FromSeconds(2), logger)
{
    protected override Task RunOnceAsync(CancellationToken cancellation) => eraser.SweepAsync(cancellation);
}
