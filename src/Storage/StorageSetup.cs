using BsnCloud.Domain;
using BsnCloud.Storage.Access;
using BsnCloud.Storage.Alerts;
using BsnCloud.Storage.History;
using BsnCloud.Storage.Journal;
using BsnCloud.Storage.Retention;
using BsnCloud.Storage.Subjects;
using BsnCloud.Storage.Workers;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace BsnCloud.Storage;

public static class StorageSetup
{
    /// <summary>The caller still owns <paramref name="database"/>, and disposes it last.</summary>
    public static IServiceCollection AddBsnStorage(this IServiceCollection services, Database database, IConfiguration configuration)
    {
        var retention = configuration.GetSection("Retention").Get<RetentionSettings>() ?? new();
        if (!retention.IsValid)
        {
            throw new InputException("A retention must be more than 0 and at most 36,500 days.");
        }

        return services
            .AddSingleton(retention)
            .AddSingleton(database)
            .AddSingleton(database.Clock)
            .AddScoped(_ => database.Open())
            .AddSingleton<SubjectDirectory>()
            .AddSingleton<KeyDirectory>()
            .AddSingleton<StatusStore>()
            .AddSingleton<JournalWriter>()
            .AddSingleton<FrameJournal>()
            .AddSingleton<ArrivalLog>()
            .AddSingleton<HistoryWriter>()
            .AddSingleton<HistoryReader>()
            .AddSingleton<DayStore>()
            .AddSingleton<AlertStore>()
            .AddSingleton<WorkerRoster>()
            .AddSingleton<ProgressStore>()
            .AddSingleton<PartitionStore>()
            .AddSingleton<KeyActivity>().AddHostedService(provider => provider.GetRequiredService<KeyActivity>())
            .AddHostedService<CacheRefresher>();
    }
}
