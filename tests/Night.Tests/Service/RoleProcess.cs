using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using BsnCloud.Alerting.LifeCycle;
using BsnCloud.Inference.Jobs;
using BsnCloud.Inference.Workers;
using BsnCloud.Messaging;
using BsnCloud.Storage;
using BsnCloud.Storage.Retention;
using MassTransit;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Night.Tests.Service;

/// <summary>One role of the service, put together by the product's own set-up, with its background loops on one queue.</summary>
internal sealed class RoleProcess : IDisposable
{
    /// <summary>The simulation steps the first three itself. No alert rests on the others.</summary>
    private static readonly Type[] NotLooped =
        [typeof(Coordinator), typeof(FrameSender), typeof(CacheRefresher), typeof(JobRunner), typeof(RetentionSweep), typeof(SignalKeeper)];

    private readonly CancellationTokenSource ending = new();
    private readonly ServiceProvider provider;

    public RoleProcess(Database database, ILoggerProvider log, Action<IServiceCollection, IConfiguration> addRole)
    {
        var configuration = new ConfigurationBuilder().Build();
        var services = new ServiceCollection();
        services.AddLogging(logging => logging.AddProvider(log).SetMinimumLevel(LogLevel.Warning)).AddMetrics();
        services.AddBsnStorage(database, configuration);
        services.AddBsnMessaging(address: null, "night", wantsStatuses: false);
        LeaveOutTheBus(services);
        addRole(services, configuration);
        provider = services.BuildServiceProvider();
    }

    public Turns Turns { get; } = new();

    public IEnumerable<BackgroundService> Jobs => provider.GetServices<IHostedService>().OfType<BackgroundService>();

    public T Get<T>()
        where T : notnull => provider.GetRequiredService<T>();

    public void Start()
    {
        foreach (var job in Jobs.Where(job => !NotLooped.Contains(job.GetType())))
        {
            _ = Turns.Start(() => job.LoopAsync(ending.Token));
        }
    }

    /// <summary>A kill: the process never has another turn, so it writes nothing more.</summary>
    public void Dispose()
    {
        ending.Cancel();
        ending.Dispose();
        Task.Run(() => provider.DisposeAsync().AsTask()).GetAwaiter().GetResult();
    }

    /// <summary>MassTransit has threads of its own, so <see cref="Pipeline"/> carries the messages.</summary>
    private static void LeaveOutTheBus(ServiceCollection services)
    {
        services.Remove(services.Single(service => service.ImplementationType == typeof(MassTransitHostedService)));
        services.Remove(services.Single(service => service.ImplementationType?.Name == "HealthCheckPublisherHostedService"));
        services.AddSingleton(DispatchProxy.Create<IBus, NoBus>());
    }

    [SuppressMessage("Performance", "CA1852", Justification = "The proxy derives from it.")]
    private class NoBus : DispatchProxy
    {
        protected override object Invoke(MethodInfo? targetMethod, object?[]? args) => throw new NotSupportedException("There is no bus.");
    }
}
