using System.Diagnostics;

namespace BsnCloud.Cli.Bench;

[Obsolete("Use BsnCloud.Simulation.Load.ServiceProcess, with BsnCommand.AssemblyPath.", DiagnosticId = "BSNOLD")]
internal sealed class ServiceProcess(Simulation.Load.ServiceProcess inner) : IDisposable
{
    public Process Process => inner.Process;

    public string Log => inner.Log;

    public static async Task<ServiceProcess> StartAsync(IReadOnlyDictionary<string, string?> keys, CancellationToken cancellation) =>
        new(await Simulation.Load.ServiceProcess.StartAsync(BsnCommand.AssemblyPath, keys, cancellation));

    public void Dispose() => inner.Dispose();
}
