using System;
using System.Linq;
using System.Reflection;

namespace CapeOpenBridge.Dwsim
{
    /// <summary>Tells one solve of a flowsheet from the next.</summary>
    internal static class Solver
    {
        // By reflection, because the shim refers to no assembly of DWSIM that it can do without.
        static readonly PropertyInfo cancellation = AppDomain.CurrentDomain.GetAssemblies()
            .Where(assembly => assembly.FullName.StartsWith("DWSIM.", StringComparison.Ordinal))
            .Select(assembly => assembly.GetType("DWSIM.GlobalSettings.Settings")?.GetProperty("TaskCancellationTokenSource"))
            .FirstOrDefault(property => property != null);

        /// <summary>An object that DWSIM makes anew for each solve. Null between solves.</summary>
        public static object CurrentSolve() => cancellation?.GetValue(null);
    }
}
