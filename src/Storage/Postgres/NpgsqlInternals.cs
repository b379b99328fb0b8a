using System.Net.Sockets;
using System.Runtime.CompilerServices;
using Npgsql;
using Npgsql.Internal;

#pragma warning disable NPG9001 // The version of Npgsql is pinned, and no connection opens in any test if one of these members is gone.

namespace BsnCloud.Storage.Postgres;

/// <summary>
/// Npgsql has no public way to see that a connection waits, or to end it meanwhile. Cancelling does not do: that first waits
/// for the answer to a transaction's <c>begin</c>, which a dead connection never gives.
/// </summary>
internal static class NpgsqlInternals
{
    private const string ReadBuffer = "Npgsql.Internal.NpgsqlReadBuffer, Npgsql";
    private const string WriteBuffer = "Npgsql.Internal.NpgsqlWriteBuffer, Npgsql";

    /// <summary>Makes an open connection read and write through a <see cref="WatchedStream"/> for the rest of its life.</summary>
    public static WatchedStream Watch(NpgsqlConnection connection, TimeProvider clock)
    {
        var connector = ConnectorOf(connection);
        var watched = new WatchedStream(StreamOf(connector), SocketOf(connector), clock);
        ReadFrom(ReadBufferOf(connector), watched);
        WriteTo(WriteBufferOf(connector), watched);
        return watched;
    }

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "get_Connector")]
    private static extern NpgsqlConnector ConnectorOf(NpgsqlConnection connection);

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_socket")]
    private static extern ref Socket SocketOf(NpgsqlConnector connector);

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_stream")]
    private static extern ref Stream StreamOf(NpgsqlConnector connector);

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "get_ReadBuffer")]
    [return: UnsafeAccessorType(ReadBuffer)]
    private static extern object ReadBufferOf(NpgsqlConnector connector);

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "get_WriteBuffer")]
    [return: UnsafeAccessorType(WriteBuffer)]
    private static extern object WriteBufferOf(NpgsqlConnector connector);

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "set_Underlying")]
    private static extern void ReadFrom([UnsafeAccessorType(ReadBuffer)] object buffer, Stream stream);

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "set_Underlying")]
    private static extern void WriteTo([UnsafeAccessorType(WriteBuffer)] object buffer, Stream stream);
}
