using BsnCloud.Storage.Postgres;
using BsnCloud.Storage.Sqlite;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Design;

namespace BsnCloud.Storage;

/// <summary>For <c>tools/add-migration</c>, which opens no database.</summary>
internal sealed class DesignTimeFactories : IDesignTimeDbContextFactory<SqliteBsnDb>, IDesignTimeDbContextFactory<PostgresBsnDb>
{
    SqliteBsnDb IDesignTimeDbContextFactory<SqliteBsnDb>.CreateDbContext(string[] args) =>
        new(Database.Conventions<SqliteBsnDb>().UseSqlite().Options);

    PostgresBsnDb IDesignTimeDbContextFactory<PostgresBsnDb>.CreateDbContext(string[] args) =>
        new(Database.Conventions<PostgresBsnDb>().UseNpgsql().Options);
}
