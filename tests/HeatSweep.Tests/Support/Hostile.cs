namespace HeatSweep.Tests;

/// <summary>A case and a sweep whose names would do harm if they were taken for anything but text.</summary>
internal static class Hostile
{
    public const string Script = "</script><script>window.harmed=1</script>";
    public const string Image = "<img src=x onerror=window.harmed=1>";

    public const string Sweep =
        "scenarios:\n  '=1+1': {}\n  '../../<script>': { demand.*: x0.5 }\n  'a,b/#?강남': { demand.*: x0.4 }";

    public static TestCase Case { get; } =
        new TestCase()
            .With("settings", $"setting,value|name,{Script}|currency,<i>EUR|heat_unit,<b>")
            .With("nodes", $"node|강남|{Image}")
            .With("links", $"link,from,to,capacity|\"a,b\",{Image},강남,10")
            .With("boilers", $"boiler,node,max,cost|=1+1,{Image},50,3|{Script},강남,2,9")
            .With("chps", "chp,node,min,max,fuel1|<b>chp</b>,강남,1,2,1")
            .With("modes", "chp,mode,power1,heat1|<b>chp</b>,@<a href=x>,1,1")
            .With("tanks", "tank,node,max|<script>,강남,1")
            .With("series", TestCase.Hourly("power_price", new(2026, 1, 1), [5, 6]))
            .With("demand", TestCase.Hourly("강남", new(2026, 1, 1), [10, 20]));
}
