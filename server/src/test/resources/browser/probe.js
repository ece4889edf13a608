// Runs before the console, and measures what the page sends to its loudspeaker and its sockets.
(() => {
  const POLL_MS = 40;
  const LOUD = 0.02;
  const counts = { voice: 0, tones: 0, framesSent: 0 };
  Object.defineProperty(window, "probe", { value: counts });

  const connect = AudioNode.prototype.connect;
  AudioNode.prototype.connect = function (target, ...rest) {
    if (target instanceof AudioDestinationNode) {
      const kind = this instanceof AudioBufferSourceNode ? "tones" : "voice";
      const analyser = new AnalyserNode(this.context, { fftSize: 2048 });
      const samples = new Float32Array(analyser.fftSize);
      connect.call(this, analyser);
      setInterval(() => {
        analyser.getFloatTimeDomainData(samples);
        if (samples.some((sample) => Math.abs(sample) > LOUD)) counts[kind]++;
      }, POLL_MS);
    }
    return connect.call(this, target, ...rest);
  };

  const send = WebSocket.prototype.send;
  WebSocket.prototype.send = function (data) {
    if (typeof data !== "string") counts.framesSent++;
    send.call(this, data);
  };

  addEventListener("securitypolicyviolation", (event) =>
    console.error(`CSP: ${event.violatedDirective} refused ${event.blockedURI}`),
  );
})();
