using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace BsnCloud.Gateway.Tests.Fixtures;

/// <summary>A serial device under a lasting name, like those in /dev/serial/by-id. Disposing it unplugs it.</summary>
internal sealed class PseudoTerminal : IDisposable
{
    private const int ReadWriteNotControlling = 0x2 | 0x100 | 0x80000;

    private readonly FileStream device;
    private readonly string link;

    public PseudoTerminal(string link)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Pseudo-terminals are opened the Linux way.");
        this.link = link;
        var master = Open(ReadWriteNotControlling);
        var name = new byte[128];
        Assert.True(master >= 0 && Grant(master) == 0 && Unlock(master) == 0 && NameOf(master, name, name.Length) == 0);
        device = new FileStream(new SafeFileHandle(master, ownsHandle: true), FileAccess.Write, bufferSize: 0);
        File.CreateSymbolicLink(link, Encoding.ASCII.GetString(name).TrimEnd('\0'));
    }

    public void Send(ReadOnlySpan<byte> bytes) => device.Write(bytes);

    public void Dispose()
    {
        File.Delete(link);
        device.Dispose();
    }

    [DllImport("libc", EntryPoint = "posix_openpt")]
    private static extern int Open(int flags);

    [DllImport("libc", EntryPoint = "grantpt")]
    private static extern int Grant(int master);

    [DllImport("libc", EntryPoint = "unlockpt")]
    private static extern int Unlock(int master);

    [DllImport("libc", EntryPoint = "ptsname_r")]
    private static extern int NameOf(int master, byte[] name, nint length);
}
