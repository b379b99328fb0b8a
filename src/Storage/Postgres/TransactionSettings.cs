namespace BsnCloud.Storage.Postgres;

/// <summary>What a transaction sets for itself. Nothing is set for a session, which behind a pooler is shared with others.</summary>
internal static class TransactionSettings
{
    /// <summary>The commit waits for the disk. Every value but <c>off</c> does so already, and some for replicas too.</summary>
    public const string Durable = """
        select set_config('synchronous_commit', coalesce(nullif(current_setting('synchronous_commit'), 'off'), 'on'), true)
        """;

    /// <summary>A process that is frozen or cut off must not keep its locks: its successor is waiting for them.</summary>
    public const string DurableAndBrisk = $"{Durable}, set_config('idle_in_transaction_session_timeout', '5s', true)";

    /// <summary>For a transaction that stays open while its process does something slow, such as hashing a password.</summary>
    public const string DurableAndPatient = $"{Durable}, set_config('idle_in_transaction_session_timeout', '60s', true)";
}
