using BsnCloud.Storage.Background;
using BsnCloud.Storage.Subjects;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Api.Records;

/// <summary>Removes what requests and workers that were under way have written of an erased subject.</summary>
internal sealed class ErasureSweep(SubjectEraser eraser, TimeProvider clock, ILogger<ErasureSweep> logger)
    : Repeater(TimeSpan.FromSeconds(2), clock, logger)
{
    protected override Task RunOnceAsync(CancellationToken cancellation) => eraser.SweepAsync(cancellation);
}
