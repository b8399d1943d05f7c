// Shows the frame that the slider of the time points at. The 3D viewer reads the slider itself.
const slider = document.getElementById('time');
const times = slider.dataset.times.split(' ');

function showFrame() {
  const label = `t = ${times[slider.value]}`;
  document.getElementById('clock').value = label;
  slider.setAttribute('aria-valuetext', label);
  document.querySelectorAll('.frame').forEach((frame, k) => frame.setAttribute('display', k === slider.valueAsNumber ? 'inline' : 'none'));
}

slider.addEventListener('input', showFrame);
slider.hidden = false;
showFrame();
