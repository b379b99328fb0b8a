using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace BsnCloud.Tests.Support;

/// <summary>Waits on a condition. The limit only ends a test that has failed: it measures nothing.</summary>
public static class Eventually
{
    private static readonly TimeSpan Limit = TimeSpan.FromSeconds(90);

    public static async Task<T> GetAsync<T>(
        Func<Task<T>> read, Func<T, bool> holds, [CallerArgumentExpression(nameof(holds))] string what = "")
    {
        for (var watch = Stopwatch.StartNew(); ; await Task.Delay(Math.Clamp((int)watch.ElapsedMilliseconds / 10, 25, 250)))
        {
            var value = await read();
            if (holds(value))
            {
                return value;
            }

            if (watch.Elapsed >= Limit)
            {
                Assert.Fail($"Never true: {what}\nLast seen: {Describe(value)}");
            }
        }
    }

    public static Task TrueAsync(Func<Task<bool>> holds, [CallerArgumentExpression(nameof(holds))] string what = "") =>
        GetAsync(holds, value => value, what);

    public static Task TrueAsync(Func<bool> holds, [CallerArgumentExpression(nameof(holds))] string what = "") =>
        TrueAsync(() => Task.FromResult(holds()), what);

    private static object? Describe(object? value) =>
        value is System.Collections.IEnumerable all and not string ? string.Join('\n', all.Cast<object>().Take(20)) : value;
}
