using BsnCloud.Domain;
using BsnCloud.Storage.Access;
using BsnCloud.Storage.Alerts;
using BsnCloud.Storage.Health;
using BsnCloud.Storage.History;
using BsnCloud.Storage.Journal;
using BsnCloud.Storage.Retention;
using BsnCloud.Storage.Space;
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

        if (retention.RawDaysWhenShort >= retention.RawDays)
        {
            throw new InputException("Retention:RawDaysWhenShort must be less than Retention:RawDays.");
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
            .AddSingleton<IntakeLog>()
            .AddSingleton<TrialCommit>()
            .AddSpace(SpaceSettings.Read(configuration))
            .AddHostedService<CacheRefresher>();
    }

    /// <summary>For the <c>inference</c> role, which also sweeps what has outlived its retention.</summary>
    public static IServiceCollection AddEarlyExpiry(this IServiceCollection services) => services.AddHostedService<EarlyExpiry>();

    private static IServiceCollection AddSpace(this IServiceCollection services, SpaceSettings settings) => services
        .AddSingleton(settings)
        .AddSingleton<SpaceGauge>()
        .AddSingleton<SpaceGate>()
        .AddSingleton<SpaceHistory>()
        .AddSingleton<SpaceOutlook>()
        .AddHostedService<SpaceWatch>();
}
