using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace BsnCloud.Storage.Migrations.Sqlite
{
    /// <inheritdoc />
    public partial class AlertingProgress : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<long>(
                name: "clock_error_ms",
                table: "alerts",
                type: "INTEGER",
                nullable: true);

            migrationBuilder.CreateTable(
                name: "progress",
                columns: table => new
                {
                    part = table.Column<int>(type: "INTEGER", nullable: false),
                    until_ms = table.Column<long>(type: "INTEGER", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_progress", x => x.part);
                });
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropTable(
                name: "progress");

            migrationBuilder.DropColumn(
                name: "clock_error_ms",
                table: "alerts");
        }
    }
}
