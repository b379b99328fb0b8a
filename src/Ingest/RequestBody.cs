using System.Buffers;
using BsnCloud.Domain.Frames;
using Microsoft.AspNetCore.Http;

namespace BsnCloud.Ingest;

/// <summary>A request's body in pooled memory. It grows with what has come, so a sender cannot claim memory by announcing a size.</summary>
internal sealed class RequestBody(HttpRequest request, Admission admission) : IDisposable
{
    private const int FirstBytes = 128 << 10;
    private const long Growth = 4;

    private byte[] buffer = [];
    private int length;

    public ReadOnlyMemory<byte> Bytes => buffer.AsMemory(0, length);

    /// <returns>Null when the whole body has been read.</returns>
    public async ValueTask<Refusal?> ReadAsync()
    {
        if (request.ContentLength > FramePayload.MaxBytes)
        {
            return Refusal.TooLarge;
        }

        while (length != request.ContentLength)
        {
            if (length > FramePayload.MaxBytes)
            {
                return Refusal.TooLarge;
            }

            if (length == buffer.Length && !TryGrow())
            {
                return Refusal.Overloaded;
            }

            var read = await request.Body.ReadAsync(buffer.AsMemory(length), request.HttpContext.RequestAborted);
            if (read == 0)
            {
                break;
            }

            length += read;
        }

        return null;
    }

    public void Dispose() => ReturnBuffer();

    private bool TryGrow()
    {
        // Without an announced size, one byte beyond the limit shows that the body is too large.
        var most = request.ContentLength ?? (FramePayload.MaxBytes + 1);
        var wanted = Math.Max(FirstBytes, Growth * buffer.Length);
        var larger = ArrayPool<byte>.Shared.Rent((int)Math.Min(wanted, most));
        if (!admission.TryHold(larger.Length))
        {
            ArrayPool<byte>.Shared.Return(larger);
            return false;
        }

        buffer.CopyTo(larger, 0);
        ReturnBuffer();
        buffer = larger;
        return true;
    }

    private void ReturnBuffer()
    {
        admission.Release(buffer.Length);
        ArrayPool<byte>.Shared.Return(buffer);
    }
}
