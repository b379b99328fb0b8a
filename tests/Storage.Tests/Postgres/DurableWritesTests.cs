using Microsoft.AspNetCore.DataProtection.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore;

namespace BsnCloud.Storage.Tests.Postgres;

public class DurableWritesTests
{
    // A deferred trigger runs as part of the commit, and so sees the setting that counts.
    private const string NoteEachCommit = """
        create table commits (setting text);
        create function note() returns trigger language plpgsql as
            $$ begin insert into commits values (current_setting('synchronous_commit')); return null; end $$;
        create constraint trigger note after insert or update or delete on data_protection_keys
            initially deferred for each row execute function note()
        """;

    [Theory]
    [InlineData(false, "off", "on")]
    [InlineData(true, "off", "on")]
    [InlineData(false, "remote_apply", "remote_apply")]
    public async Task Field_case_46_every_kind_of_write_is_flushed_whatever_the_server_says(bool isPooled, string servers, string ours)
    {
        await using var server = await ScratchServer.StartAsync(isPooled);
        await server.AskAsync($"alter database {server.Name} set synchronous_commit = {servers}");
        await using var database = await Database.OpenAsync("", server.Connection, TimeProvider.System);
        await server.AskAsync(NoteEachCommit);
        await using var db = database.Open();

        var key = db.Add(new DataProtectionKey { Xml = "saved" }).Entity;
        await db.SaveChangesAsync();
        key.Xml = "saved without waiting";
        db.SaveChanges();
        Assert.Equal(1, await db.DataProtectionKeys.ExecuteUpdateAsync(set => set.SetProperty(stored => stored.Xml, "updated")));
        Assert.Equal(1, await db.Database.ExecuteSqlAsync($"update data_protection_keys set xml = {"plain"}"));
        await database.WriteAsync(session => session.ExecuteAsync("update data_protection_keys set xml = 'bulk'"), default);
        await using (var transaction = await db.Database.BeginTransactionAsync())
        {
            Assert.Equal(1, await db.DataProtectionKeys.ExecuteDeleteAsync());
            await transaction.CommitAsync();
        }

        await db.Database.ExecuteSqlRawAsync("vacuum commits");
        Assert.Equal(Enumerable.Repeat(ours, 6).ToArray(), await server.AskAsync("select array_agg(setting) from commits"));
        Assert.Equal([servers], await db.Database.SqlQuery<string>($"show synchronous_commit").ToListAsync());
    }
}
