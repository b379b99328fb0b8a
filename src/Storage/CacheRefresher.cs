using BsnCloud.Storage.Access;
using BsnCloud.Storage.Background;
using BsnCloud.Storage.Subjects;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Storage;

internal sealed class CacheRefresher(SubjectDirectory subjects, KeyDirectory keys, TimeProvider clock, ILogger<CacheRefresher> logger)
    : Repeater(TimeSpan.FromMilliseconds(500), clock, logger)
{
    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        await RunOnceAsync(cancellationToken);
        await base.StartAsync(cancellationToken);
    }

    protected override async Task RunOnceAsync(CancellationToken cancellation)
    {
        await keys.RefreshAsync(cancellation);
        await subjects.RefreshAsync(cancellation);
    }
}
