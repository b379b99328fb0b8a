using System.Collections;
using System.Reflection;
using System.Threading.Channels;
using BsnCloud.Domain.Journal;
using BsnCloud.Inference.Workers;
using BsnCloud.Messaging;
using BsnCloud.Storage.Background;
using Microsoft.Extensions.Hosting;

namespace BsnCloud.Night.Tests.Service;

/// <summary>Every private member of the product that the simulation reaches.</summary>
internal static class Insides
{
    private const BindingFlags Any = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    /// <summary>Its own start would move the loop to the thread pool.</summary>
    public static Task LoopAsync(this BackgroundService service, CancellationToken stopping) =>
        Call<Task>(service, "ExecuteAsync", stopping);

    public static Task OnceAsync(this Repeater job) => Call<Task>(job, "RunOnceAsync", CancellationToken.None);

    public static Task LoadAsync(this PartitionWorker worker) => Call<Task>(worker, "LoadAsync", CancellationToken.None);

    public static Task<bool> StepAsync(this PartitionWorker worker) => Call<Task<bool>>(worker, "StepAsync", CancellationToken.None);

    public static void Receive(this PartitionFeed feed, Arrival arrival) => Call<object>(feed, "Receive", arrival);

    public static ChannelReader<Arrival> Outbox(this FrameSender sender) => Field<Channel<Arrival>>(sender).Reader;

    /// <summary>Gives a test of whether the worker's repairs, which run on the thread pool, have ended or wait for its loop.</summary>
    public static Func<bool> RepairsAtRest(this PartitionWorker worker)
    {
        var repairs = Field<PartitionRepairs>(worker);
        var running = (IList)Named(repairs, "running");
        var decoded = (ICollection)Named(repairs, "decoded");
        var storing = new List<Task>();
        return () => (running.Count == 0 && storing.Count == 0) || Settle([.. running.Cast<object>()], storing, decoded);
    }

    /// <summary>The worker is shown each decoded repair's task as ended, or the thread pool would choose when it sees the end.</summary>
    private static bool Settle(List<object> running, List<Task> storing, ICollection decoded)
    {
        var unfinished = running.FindAll(repair => !Field<Task>(repair).IsCompleted);
        storing.RemoveAll(task => task.IsCompleted);
        if (unfinished.Count + storing.Count > decoded.Count)
        {
            return false;
        }

        foreach (var repair in unfinished)
        {
            storing.Add(Field<Task>(repair));
            FieldOf<Task>(repair).SetValue(repair, Task.CompletedTask);
        }

        return true;
    }

    private static T Call<T>(object target, string name, params object[] arguments)
    {
        var method = target.GetType().GetMethod(name, Any) ?? throw new MissingMethodException(target.GetType().Name, name);
        return (T)method.Invoke(target, BindingFlags.DoNotWrapExceptions, null, arguments, null)!;
    }

    private static object Named(object target, string name) =>
        target.GetType().GetField(name, Any)?.GetValue(target) ?? throw new MissingFieldException(target.GetType().Name, name);

    private static T Field<T>(object target) => (T)FieldOf<T>(target).GetValue(target)!;

    private static FieldInfo FieldOf<T>(object target) => target.GetType().GetFields(Any).Single(field => field.FieldType == typeof(T));
}
