using System.Reflection;

namespace HeatSweep.Tests;

/// <summary>
/// A column or a setting that is added, but forgotten somewhere, fails here. Each is changed in turn, in a case that
/// gives every one a part to play.
/// </summary>
public class EveryColumnTests
{
    private static readonly TestCase Everything = new TestCase()
        .With("settings", "setting,value|heat_price,60|co2_price,20|imbalance_penalty,9000|time_zone,UTC")
        .With("nodes", "node,x,y,dump_max,dump_cost|a,0,0,5,1|b,1,1,5,1|c,2,0,0,0")
        .With("links", "link,from,to,capacity,reverse_capacity,loss,cost|l,a,b,9,4,0.1,1")
        .With("sources", "source,node,supply,cost,curtailable|s,a,3,2,yes")
        .With(
            "boilers",
            $"boiler,node,min,max,cost,efficiency,{Shared}|p,a,2,30,5,0.9,{SharedValues}|q,b,2,30,5,0.9,{SharedValues}"
        )
        .With(
            "chps",
            $"chp,node,min,max,fuel3,fuel2,fuel1,power_cost,heat_cost,initial_mode,{Shared}|k,a,2,30,0.001,0.01,1,2,1,m,{SharedValues}"
        )
        .With(
            "modes",
            "chp,mode,power2,power1,power0,heat2,heat1,heat0,min_run,restricted_months,min,max,fuel3,fuel2,fuel1,fuel0,extraction1,extraction0,extraction_max,power_loss"
                + "|k,m,0.01,0.4,1,0.01,0.4,1,2,2,3,25,0.001,0.01,1,1,0.3,1,6,0.2|k,n,,0.5"
        )
        .With("patterns", "chp,pattern,from_hour,to_hour,mode,load|k,early,0,12,m,10|k,late,12,22,m,10")
        .With(
            "tanks",
            "tank,node,min,max,max_charge,max_discharge,initial,target,loss,charge_efficiency,discharge_efficiency,cost"
                + "|t,a,2,40,9,9,10,12,0.01,0.5,0.5,1|u,b,0,40"
        )
        .With("outages", "asset,from,to,available|p,2026-02-01 10:00,2026-02-01 12:00,0.5")
        .With("limits", "limit,what,assets,min,max,per,penalty|cap,fuel,gas,10,900,day,7")
        .With("options", "option,investment,lifetime,yearly_cost,set|o,100,10,1,tanks.t.max=x2")
        .With("fixed_costs", "item,amount|staff,100")
        .With("meters", "meter,buy_fee,sell_fee,load,buy_max,sell_max,peak_charge|grid,fee,2,1,20,20,900|other,1")
        .With("reserves", "reserve,direction,plants,price,max,activation,activation_premium|afrr,up,k + p,9,3,0.1,20")
        .With("formulas", "name,formula|fee,10")
        .With("demand@cold", TestCase.Hourly("a", new(2026, 1, 31), Enumerable.Repeat(12.0, 48)))
        .With("imports", "name,file,scale|power_price,prices.csv,2")
        .With("prices", TestCase.Hourly("price", new(2026, 1, 30), Enumerable.Range(0, 96).Select(hour => 50.0 + hour)))
        .With("demand", TestCase.Hourly("a", new(2026, 1, 31), Enumerable.Repeat(10.0, 48)));

    private const string Shared =
        "fuel_price,fuel0,co2,fuel,min_up,min_down,running_cost,start_cost,stop_cost,ramp_up,ramp_down,start_max,stop_max,initial_hours,initial_load,meter,reserve_max";

    private const string SharedValues = "20,1,0.2,gas,2,2,3,40,10,11,11,12,12,3,8,grid,4";

    // Another value for each column that a factor cannot change.
    private static readonly Dictionary<string, string> Others = new()
    {
        ["settings.time_zone"] = "Europe/Berlin",
        ["settings.from"] = "2026-02-01",
        ["settings.to"] = "2026-01-31",
        ["links.l.from"] = "c",
        ["links.l.to"] = "c",
        ["links.l.transfer"] = "no",
        ["sources.s.curtailable"] = "no",
        ["boilers.p.must_run"] = "yes",
        ["chps.k.must_run"] = "yes",
        ["chps.k.initial_mode"] = "n",
        ["modes.m.restricted_months"] = "3",
        ["patterns.late.from_hour"] = "13",
        ["patterns.late.to_hour"] = "21",
        ["patterns.late.mode"] = "n",
        ["tanks.u.cyclic"] = "yes",
        ["outages.p.from"] = "2026-02-01 11:00",
        ["outages.p.to"] = "2026-02-01 11:00",
        ["limits.cap.what"] = "co2",
        ["limits.cap.assets"] = "p",
        ["limits.cap.per"] = "horizon",
        ["meters.grid.peak_per"] = "year",
        ["reserves.afrr.direction"] = "down",
        ["reserves.afrr.plants"] = "k",
        ["reserves.afrr.standby"] = "yes",
        ["formula"] = "11",
        ["meter"] = "other",
        ["node"] = "c",
        ["fuel"] = "oil",
        ["option"] = "o",
        ["name"] = "other",
        ["currency"] = "DKK",
        ["heat_unit"] = "GJ",
        ["fuel_unit"] = "GJ",
        ["co2_unit"] = "kg",
    };

    // No rule and no profit depends on these.
    private static readonly string[] Labels =
    [
        "settings.name",
        "settings.currency",
        "settings.heat_unit",
        "settings.fuel_unit",
        "settings.co2_unit",
        "fixed_costs.staff.amount",
        "nodes.b.x",
        "nodes.b.y",
    ];

    private static readonly Dictionary<string, string> Settings = new()
    {
        ["cut_ratio"] = "30%",
        ["cut_basis"] = "peak",
        ["transfer_cap"] = "3",
        ["mode_set"] = "restricted",
        ["patterns"] = "1",
        ["decomposition"] = "none",
        ["gap"] = "2%",
        ["time_limit"] = "9",
        ["out"] = "q",
        ["build"] = "o",
        ["year"] = "cold",
        ["from"] = "2026-02-01",
        ["to"] = "2026-02-01",
    };

    public static TheoryData<string> Columns =>
        [
            // What options cost is in no scenario. The tests of `invest` notice it.
            .. from table in Schema.Tables.Except([Schema.Options])
            from column in table == Schema.Imports
                ? ["scale"]
                : table.ColumnNames.Except([.. table.Keys, "discount_rate"])
            select string.Join('.', new[] { table.Name, RowOf(table, column), column }.OfType<string>()),
        ];

    public static TheoryData<string> Keys => [.. ScenarioSettings.Keys];

    [Theory]
    [MemberData(nameof(Columns))]
    public void A_changed_column_is_noticed_by_the_scenario_the_key_and_the_nesting(string key)
    {
        // Neither pattern runs all day, so the CHP can be made to run only without them.
        string[] common =
        [
            "mode_set=restricted",
            .. key == "chps.k.must_run" ? ["patterns=generated", "mode_set=full"] : Array.Empty<string>(),
        ];
        var value = Others.GetValueOrDefault(key)
            ?? Others.GetValueOrDefault(key.Split('.')[^1])
            ?? (IsWhole(key) ? "x2" : "x1.1");
        string[] changed = [.. common, $"{key}={value}"];
        var (before, after) = (Everything.Build(common), Everything.Build(changed));

        Assert.NotEqual(Describe(before), Describe(after));
        Assert.NotEqual(KeyOf(common), KeyOf(changed));
        Assert.NotEqual(Parse(common).ModelKey, Parse(changed).ModelKey);
        Assert.Equal(Labels.Contains(key), Nesting.Contains(before, after) && Nesting.Contains(after, before));
    }

    [Theory]
    [InlineData("nodes.b.dump_max links.l.capacity links.l.reverse_capacity outages.p.available limits.cap.max", true)]
    [InlineData("meters.grid.buy_max meters.grid.sell_max reserves.afrr.max chps.k.reserve_max", true)]
    [InlineData("tanks.t.max tanks.t.max_charge tanks.t.max_discharge", true)]
    [InlineData(
        "boilers.p.max chps.k.max chps.k.ramp_up chps.k.ramp_down boilers.p.start_max boilers.p.stop_max",
        true
    )]
    [InlineData("modes.m.max modes.m.extraction1 modes.m.extraction0 modes.m.extraction_max", true)]
    [InlineData("boilers.p.min modes.m.min tanks.t.min tanks.t.target limits.cap.min", false)]
    [InlineData("boilers.p.min_up chps.k.min_down modes.m.min_run", false)]
    public void More_of_a_limit_nests_the_right_way_round(string keys, bool isLooser) =>
        Assert.All(keys.Split(' '), key =>
        {
            var (less, more) = (Everything.Build(), Everything.Build($"{key}={(IsWhole(key) ? "x2" : "x1.1")}"));
            Assert.Equal((isLooser, !isLooser), (Nesting.Contains(more, less), Nesting.Contains(less, more)));
        });

    [Theory]
    [MemberData(nameof(Keys))]
    public void A_changed_setting_changes_the_key_and_survives_a_sweep(string key)
    {
        string[] common = key == "cut_basis" ? ["cut_ratio=10%"] : [];
        string[] changed = [.. common, $"{key}={Settings[key]}"];
        var (given, stored) = (Parse(changed), ScenarioSettings.Parse(Parse(changed).Canonical));

        Assert.NotEqual(KeyOf(common), KeyOf(changed));
        Assert.Equal(Describe(given), Describe(stored));
        Assert.True(
            Parse(common).ModelKey != given.ModelKey
                || Describe(Everything.Build(common)) == Describe(Everything.Build(changed)),
            "Two scenarios that differ would share one model."
        );
    }

    [Fact]
    public void Every_property_of_the_settings_has_a_key()
    {
        var all = Parse([.. Settings.Select(setting => $"{setting.Key}={setting.Value}")]);

        Assert.All(Stored(typeof(ScenarioSettings)), property =>
            Assert.NotEqual(Describe(property.GetValue(new ScenarioSettings())), Describe(property.GetValue(all)))
        );
    }

    [Fact]
    public void Every_array_of_a_plan_and_its_prices_survives_storage_and_is_in_the_files()
    {
        var scenario = Everything.Build("tanks.u.cyclic=yes", "transfer_cap=3");
        var (solution, read) = (new Solution(new(scenario), new(scenario)), new Solution(new(scenario), new(scenario)));
        var next = 1.0;
        foreach (var column in ArraysOf(solution.Plan).Concat(ArraysOf(solution.Prices)))
        {
            Assert.NotEmpty(column);
            Array.Fill(column, next++);
        }

        PlanCodec.ReadInto(PlanCodec.Write(0, Sweeps.Columns.Of(solution)), Sweeps.Columns.Of(read));

        Assert.Equal(ArraysOf(solution.Plan), ArraysOf(read.Plan));
        Assert.Equal(ArraysOf(solution.Prices), ArraysOf(read.Prices));
        Assert.Equal(
            ArraysOf(solution.Plan).ToHashSet(),
            PlanColumns
                .Of(scenario, solution.Plan, (_, _) => "")
                .Select(column => column.Values)
                .OfType<double[]>()
                .ToHashSet()
        );
    }

    private static string RowOf(TableSpec table, string column) =>
        table.Name switch
        {
            "settings" => null,
            "nodes" => "b",
            "links" => "l",
            "sources" => "s",
            "boilers" or "outages" => "p",
            "chps" => "k",
            "modes" => "m",
            "patterns" => "late",
            "tanks" => column == "cyclic" ? "u" : "t",
            "limits" => "cap",
            "fixed_costs" => "staff",
            "meters" => "grid",
            "reserves" => "afrr",
            "formulas" => "fee",
            _ => "power_price",
        };

    private static bool IsWhole(string key) =>
        key.Split('.')[^1] is "min_up" or "min_down" or "min_run" or "initial_hours";

    private static ScenarioSettings Parse(string[] settings) => ScenarioSettings.Parse(settings.Select(Setting.Parse));

    private static string KeyOf(string[] settings) => Job.For("case", Parse(settings)).Key;

    private static IEnumerable<PropertyInfo> Stored(Type type) =>
        type.GetProperties().Where(property => property.CanWrite);

    private static List<double[]> ArraysOf(object owner) =>
        [
            .. owner
                .GetType()
                .GetProperties()
                .Select(property => property.GetValue(owner))
                .SelectMany(value =>
                    value switch
                    {
                        double[] one => [one],
                        double[][] some => some,
                        double[][][] nested => nested.SelectMany(some => some),
                        GridPrices grid => [.. grid.Power, .. grid.Peak, .. grid.Levies],
                        _ => Enumerable.Empty<double[]>(),
                    }
                )
                .Distinct(),
        ];

    /// <summary>All that a record holds, as text. It shares nothing with the nesting's own walk.</summary>
    private static string Describe(object value) =>
        value switch
        {
            null or string or Horizon => $"{value}",
            Series or HourSet => string.Join(
                ' ',
                value
                    .GetType()
                    .GetFields(BindingFlags.NonPublic | BindingFlags.Instance)
                    .Select(field => Describe(field.GetValue(value)))
            ),
            System.Collections.IEnumerable items => $"[{string.Join(',', items.Cast<object>().Select(Describe))}]",
            _ when value.GetType().IsValueType => $"{value}",
            _ =>
                $"({string.Join(',', Stored(value.GetType()).Select(property => Describe(property.GetValue(value))))})",
        };
}
