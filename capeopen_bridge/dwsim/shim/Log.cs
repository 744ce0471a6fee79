using System;
using System.Collections.Generic;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Threading;
using DWSIM.Interfaces;

namespace CapeOpenBridge.Dwsim
{
    /// <summary>A flowsheet's message log. Each thing is said once while the flowsheet is open.</summary>
    internal sealed class Log
    {
        const int MostStates = 100000;
        static readonly ConditionalWeakTable<IFlowsheet, Log> logs = new ConditionalWeakTable<IFlowsheet, Log>();
        static long count;

        /// <summary>Tells Python which flowsheet has heard of which doubt.</summary>
        public readonly long Number = Interlocked.Increment(ref count);
        readonly HashSet<string> said = new HashSet<string>();
        readonly HashSet<long> judged = new HashSet<long>();
        IFlowsheet flowsheet;

        public static Log Of(IFlowsheet flowsheet) => flowsheet == null ? new Log() : logs.GetValue(flowsheet, key => new Log { flowsheet = key });

        /// <summary>Says `text`, unless something has been said on this topic. By default the text is its own topic.</summary>
        public void Warn(string text, string topic = null) => Show("Warning", text, topic);

        public void Inform(string text) => Show("Information", text, null);

        /// <summary>Whether no state like this one has been judged for doubts yet.</summary>
        public bool IsNews(long state)
        {
            lock (judged)
            {
                if (judged.Count > MostStates) judged.Clear();
                return judged.Add(state);
            }
        }

        /// <summary>By reflection: the kind of message is an enum inside an interface, which C# 7 cannot declare.</summary>
        void Show(string kind, string text, string topic)
        {
            lock (said)
                if (flowsheet == null || !said.Add(topic ?? text)) return;
            MethodInfo show = typeof(IFlowsheet).GetMethod("ShowMessage");
            show.Invoke(flowsheet, new[] { text, Enum.Parse(show.GetParameters()[1].ParameterType, kind), "" });
        }
    }
}
